package org.lodestream.cli;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.files.Inputs;
import org.lodestream.files.Tables;
import org.lodestream.inspect.RecordedMountings;
import org.lodestream.inspect.Setting;
import org.lodestream.records.ByteInput;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.ros.RosFiles;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.SiteMaps;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** A command that either succeeds or throws. Results go to standard output, and progress and warnings to standard error. */
abstract class Action implements Callable<Integer> {
    private static final Set<String> OUTPUT_OPTIONS = Set.of("--out", "--events", "--rejected", "--report");

    @Spec
    private CommandSpec spec;

    private @Nullable Progress progress;
    private @Nullable WatchedInput bytes;
    private Inputs named = Inputs.NONE;

    abstract void run() throws Exception;

    @Override
    @SuppressWarnings("SystemConsoleNull") // Java 17 has no other test for a terminal.
    public final Integer call() throws Exception {
        progress = new Progress(spec.commandLine().getErr(), System.console() != null, System.nanoTime());
        bytes = new WatchedInput(progress);
        named = new Inputs(namedFiles(), joinsParts());
        require(
                inputs().stream().filter(ByteInput::isStandardInput).count() <= 1,
                "only one input can be - for standard input");
        try {
            run();
        } finally {
            progress().clear();
        }
        return 0;
    }

    /** Whether files that are numbered like the parts of a split recording are read as one. */
    boolean joinsParts() {
        return true;
    }

    final PrintWriter out() {
        progress().clear();
        return spec.commandLine().getOut();
    }

    final void note(String message) {
        progress().clear();
        spec.commandLine().getErr().println(Text.printable(message));
    }

    final Progress progress() {
        return requireNonNull(progress);
    }

    /** Reads files as the site describes them. */
    final Tables tables(Site site) {
        return new Tables(site.logs(), requireNonNull(bytes), this::note, named);
    }

    final void allowRereading(List<Path> files) {
        requireNonNull(bytes).keep(files);
    }

    /** The site, with the mountings that it leaves unstated taken from the transforms of any ROS recordings. */
    final Site mounted(SiteOptions options, List<Path> logs, String robotId) {
        Site stated = options.read();
        List<Setting> settings = recordedMountings(stated, logs, robotId, "needed in the site file of a live job");
        return settings.isEmpty() ? stated : options.with(settings);
    }

    /** The mountings that the site leaves unstated and a ROS recording gives. The user is told of them, and of what becomes of them. */
    final List<Setting> recordedMountings(Site stated, List<Path> logs, String robotId, String use) {
        List<Setting> settings = RecordedMountings.unstated(stated, tables(stated), logs, robotId);
        if (!settings.isEmpty()) {
            note("Taken from the recording's transforms, and " + use + ": "
                    + settings.stream().map(Setting::asOption).collect(Collectors.joining(" ")));
        }
        return settings;
    }

    /** Every file that the command line names or stands for, and that is not an output. No output may replace one. */
    final List<Path> inputs() {
        return namedFiles().stream()
                .flatMap(file -> RosFiles.parts(file, List.of(), note -> {}).stream())
                .toList();
    }

    private List<Path> namedFiles() {
        return spec.args().stream()
                .filter(argument ->
                        !(argument instanceof OptionSpec option && OUTPUT_OPTIONS.contains(option.longestName())))
                .map(ArgSpec::<Object>getValue)
                .<Object>flatMap(value -> value instanceof List<?> list ? list.stream() : Stream.ofNullable(value))
                .filter(Path.class::isInstance)
                .map(Path.class::cast)
                .toList();
    }

    /** The same, and the site's maps. */
    final List<Path> inputs(Site site) {
        return Stream.concat(inputs().stream(), SiteMaps.files(site).stream().map(Path::of))
                .toList();
    }

    static void require(boolean condition, String problem) {
        InputException.require(condition, problem);
    }
}
