package org.lodestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.lodestream.files.OutputFile;
import org.lodestream.files.Tables;
import org.lodestream.inspect.Diagnosis;
import org.lodestream.inspect.Finding;
import org.lodestream.inspect.LogScan;
import org.lodestream.inspect.Report;
import org.lodestream.inspect.SiteDraft;
import org.lodestream.layout.LogSettings;
import org.lodestream.records.Text;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "init",
        description = "Looks at logs, and writes a commented site file for them.",
        footer = "  lodestream init drive.bag --out site.yaml")
final class InitCommand extends Action {
    @Mixin
    private LogOptions logs;

    @Option(
            names = "--out",
            paramLabel = "SITE",
            description = "The site file to write (default: ${DEFAULT-VALUE}). One that is there is kept as SITE.old.")
    private Path file = Path.of("site.yaml");

    @Override
    void run() throws IOException {
        // One pass finds the names and topics, and a second reads the values under our names.
        allowRereading(logs.files());
        Tables plain =
                new Tables(LogSettings.NONE, tables(SiteFile.parse("", file)).bytes(), warning -> {});
        SiteDraft draft = new SiteDraft(logs.scan(plain, rejection -> {}));
        Site guessed = SiteFile.parse(draft.text(), file);
        RejectionLog rejections = new RejectionLog(this::note);
        List<LogScan> scans = logs.scan(tables(guessed), rejections::add);
        Diagnosis diagnosis = Diagnosis.of(guessed, scans);
        rejections.summarise();
        Report.printLogs(diagnosis, this::note);
        require(
                diagnosis.foundReadings(),
                "no column or topic was recognised as a reading; docs/logs.md shows how to name them in a site file");
        for (Finding finding : diagnosis.findings()) {
            draft.cure(finding);
            note((finding.cure().isEmpty() ? "Warning: " : "Set: ")
                    + (finding.problem() + " " + finding.advice()).strip());
        }
        write(draft.text(), scans);
    }

    private void write(String text, List<LogScan> scans) throws IOException {
        if (file.toString().equals("-")) {
            out().print(text);
            out().flush();
            return;
        }
        try (OutputFile site = new OutputFile(file, inputs())) {
            site.stream().write(text.getBytes(UTF_8));
            if (Files.isRegularFile(file) && Files.size(file) > 0) {
                Path kept = Path.of(file + ".old");
                for (int i = 2; Files.exists(kept); i++) {
                    kept = Path.of(file + ".old" + i);
                }
                Files.copy(file, kept);
                note("Kept the earlier file as " + kept);
            }
            site.commit();
        }
        boolean surveys = scans.stream().allMatch(LogScan::isSurvey);
        String names = scans.stream()
                .filter(scan -> scan.isSurvey() == surveys)
                .map(scan -> scan.file().toString())
                .collect(Collectors.joining(" "));
        out().println(Text.printable(Text.format(
                "Wrote %s. Next: lodestream %s --site %s %s --out %s",
                file, surveys ? "map build" : "localize", file, names, surveys ? "floor.map" : "poses.csv")));
    }
}
