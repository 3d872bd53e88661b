package org.lodestream.benchmarks;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lodestream.embedded.Folders;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The entry point of {@code benchmarks/run score}. */
@Command(
        name = "benchmarks/run score",
        description = "Scores every recorded run, and fails if a figure is over 5 %% worse than the committed one.")
public final class ScoreCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Parameters(index = "0", paramLabel = "RECORDINGS", description = "A folder with a subfolder for each set.")
    private Path recordings;

    @Parameters(index = "1..*", paramLabel = "SET", description = "Default: all of them.")
    private List<String> sets = new ArrayList<>();

    @Option(names = "--tuned", description = "Scores the self-tuned table instead.")
    private boolean tuned;

    @Option(names = "--rewrite", description = "Replaces the committed figures of the sets that are run.")
    private boolean rewrite;

    @Option(
            names = "--tolerance",
            paramLabel = "PERCENT",
            description = "By how much a figure may be worse. Default: 5.")
    private int tolerancePct = 5;

    @Option(names = "--figures", paramLabel = "CSV", description = "Takes this file for the committed figures.")
    private @Nullable Path figuresFile;

    @Option(names = "--poses", paramLabel = "DIR", description = "Writes each run's poses there, at full precision.")
    private @Nullable Path posesFolder;

    @Option(
            names = "--maps",
            paramLabel = "DIR",
            description = "Keeps the maps there, and builds only those that it lacks.")
    private @Nullable Path mapsFolder;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Overrides a key of every site file. profiles.*.KEY sets it in each profile.")
    private List<String> settings = new ArrayList<>();

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Shows this help.")
    boolean help;

    ScoreCommand() {}

    public static void main(String[] arguments) {
        System.exit(new CommandLine(new ScoreCommand()).execute(arguments));
    }

    @Override
    public Integer call() throws IOException {
        checkOptions();
        Path file = figuresFile != null
                ? figuresFile
                : RecordingSet.home().resolve(tuned ? "self-tuned-scores.csv" : "scores.csv");
        ScoreSheet committed = ScoreSheet.read(file);
        Predicate<String> chosen = set -> sets.isEmpty() || sets.contains(set);
        List<String> problems = new ArrayList<>();
        ScoreSheet measured = measure(chosen, problems);
        PrintWriter out = spec.commandLine().getOut();
        out.println(SheetTable.of(measured));
        if (rewrite && problems.isEmpty()) {
            committed.updated(chosen, measured).write(file);
            out.println("Wrote " + file);
            return 0;
        }
        if (!rewrite) {
            problems.addAll(measured.shortfallsFrom(committed.only(chosen), tolerancePct / 100.0));
        }
        if (problems.isEmpty()) {
            out.println("No figure is over " + tolerancePct + " % worse than in " + file);
            return 0;
        }
        spec.commandLine()
                .getErr()
                .println(problems.stream()
                        .collect(Collectors.joining("\n  ", "The check of " + file + " failed:\n  ", "")));
        return 1;
    }

    private void checkOptions() {
        List<String> known = tuned
                ? TunedTable.sets()
                : ScoredSet.ALL.stream().map(ScoredSet::name).toList();
        require(Files.isDirectory(recordings), recordings + " is not a folder");
        require(known.containsAll(sets), "The sets are " + String.join(", ", known));
        require(
                !tuned || (settings.isEmpty() && posesFolder == null && mapsFolder == null),
                "--tuned takes no --set, --poses or --maps");
        require(
                !rewrite || settings.isEmpty() || figuresFile != null,
                "The committed figures are those of the site files, so --rewrite with --set needs --figures");
    }

    private void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new ParameterException(spec.commandLine(), otherwise);
        }
    }

    private ScoreSheet measure(Predicate<String> chosen, List<String> problems) throws IOException {
        Path scratch = Files.createTempDirectory("lodestream-score");
        try (SheetWork work = new SheetWork()) {
            if (tuned) {
                TunedTable.addTo(work, chosen, recordings, scratch);
            } else {
                RunScorer scorer = new RunScorer(
                        recordings,
                        scratch,
                        mapsFolder == null ? scratch : mapsFolder,
                        new SiteOverrides(settings),
                        posesFolder);
                for (ScoredSet set : ScoredSet.ALL.stream()
                        .filter(each -> chosen.test(each.name()))
                        .toList()) {
                    try {
                        scorer.addTo(work, set);
                    } catch (NoSuchFileException e) {
                        problems.add(set.name() + ": there is no " + e.getFile());
                    }
                }
            }
            return work.finish(problems::add);
        } finally {
            Folders.delete(scratch);
        }
    }
}
