package org.lodestream.inspect;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.lodestream.api.Localizer;
import org.lodestream.files.Conversion;
import org.lodestream.files.FlatWriter;
import org.lodestream.files.Inputs;
import org.lodestream.files.Logs;
import org.lodestream.files.Tables;
import org.lodestream.records.ByteInput;
import org.lodestream.records.Decoded;
import org.lodestream.records.Listener;
import org.lodestream.records.Outcome;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;
import org.lodestream.ros.RosFiles;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** Some log files, put through the classes that init, inspect, convert and localize call. */
final class LogFiles {
    /** The warnings and the rejections so far. */
    final List<String> notes = new ArrayList<>();

    /** Of the last run. */
    List<RunCheck.Symptom> symptoms = List.of();

    private final List<Path> files;
    private final Inputs inputs;

    LogFiles(Path... given) {
        files = RosFiles.recordings(List.of(given));
        inputs = new Inputs(List.of(given), true);
    }

    static Site site(String text, String... overrides) {
        return SiteFile.parse(text, Path.of("site.yaml"), overrides);
    }

    /** The site with these cures too. */
    static Site site(String text, List<Setting> cures, String... overrides) {
        return site(
                text,
                Stream.concat(Stream.of(overrides), cures.stream().map(cure -> cure.key() + "=" + cure.value()))
                        .toArray(String[]::new));
    }

    Tables tables(Site site) {
        return new Tables(site.logs(), ByteInput.FILES, notes::add, inputs);
    }

    Drafting draft() {
        return Drafting.of(files, Logs.DEFAULT_ROBOT, Path.of("site.yaml"), this::tables, this::note, notes::add);
    }

    /** The words of the command that should follow the draft. */
    List<String> nextStep(Drafting draft) {
        Site site = site(draft.text());
        return NextStep.after(draft.diagnosis(), site, Path.of("site.yaml"), tables(site), Logs.DEFAULT_ROBOT);
    }

    Diagnosis diagnose(Site site) {
        return Diagnosis.of(
                site,
                files.stream()
                        .map(file -> LogScan.of(tables(site), file, Logs.DEFAULT_ROBOT, this::note))
                        .toList());
    }

    String report(Site site) {
        Diagnosis diagnosis = diagnose(site);
        StringJoiner lines = new StringJoiner("\n");
        Report.printLogs(diagnosis, lines::add);
        Report.printFindings(diagnosis.findings(), lines::add);
        return lines.toString();
    }

    String converted(Site site) throws IOException {
        Conversion conversion = new Conversion(tables(site), files, Logs.DEFAULT_ROBOT);
        StringWriter csv = new StringWriter();
        try (FlatWriter writer = new FlatWriter(
                Path.of("-"), conversion.columns(tables(site), this::note), files, new PrintWriter(csv))) {
            conversion.read(tables(site), writer::write, rejection -> {});
            writer.commit();
        }
        return csv.toString();
    }

    /** With the mountings that a recording gives. */
    List<Pose> localize(String text, boolean smooth, String... overrides) {
        Site stated = site(text, overrides);
        Site site =
                site(text, RecordedMountings.unstated(stated, tables(stated), files, Logs.DEFAULT_ROBOT), overrides);
        RunCheck check = new RunCheck(site);
        List<Pose> poses = new ArrayList<>();
        Map<String, Map<Outcome, Long>> outcomes = new HashMap<>();
        Listener listener = new Listener() {
            @Override
            public void pose(Pose pose) {
                poses.add(pose);
            }

            @Override
            public void rejection(Rejection rejection) {
                check.reject(rejection);
                note(rejection);
            }

            @Override
            public void outcome(String source, Outcome outcome) {
                outcomes.computeIfAbsent(source, key -> new EnumMap<>(Outcome.class))
                        .merge(outcome, 1L, Long::sum);
            }
        };
        Localizer localizer = new Localizer(site, listener, smooth);
        Logs.read(
                tables(site),
                files,
                Logs.DEFAULT_ROBOT,
                Decoded.of(
                        batch -> {
                            check.accept(batch);
                            localizer.accept(batch);
                        },
                        listener::rejection));
        localizer.finish();
        symptoms = check.symptoms(poses.size(), outcomes);
        return poses;
    }

    private void note(Rejection rejection) {
        notes.add("left out " + rejection.place() + ": " + rejection.detail());
    }
}
