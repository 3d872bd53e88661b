package org.lodestream.inspect;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.lodestream.files.Tables;
import org.lodestream.records.InputException;
import org.lodestream.records.Rejection;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** A first site file for some logs, with the cures of what they showed. */
public record Drafting(String text, Diagnosis diagnosis) {
    /**
     * One pass finds the names and topics, and a second reads the values under our names, so the logs must be readable twice.
     *
     * @param tables opens logs as a site describes them
     */
    public static Drafting of(
            List<Path> logs,
            String robotId,
            Path siteFile,
            Function<Site, Tables> tables,
            Consumer<Rejection> rejected,
            Consumer<String> notes) {
        Tables plain = tables.apply(SiteFile.parse("", siteFile)).quiet();
        SiteDraft draft = new SiteDraft(scanEach(logs, robotId, plain, rejection -> {}, note -> {}));
        draft.remarks().forEach(notes);
        // With the topics left open the choice is the same, and says why each other topic lost.
        Site guessed = SiteFile.parse(draft.text(), siteFile, "ros.topics=*");
        Diagnosis diagnosis = Diagnosis.of(guessed, scanEach(logs, robotId, tables.apply(guessed), rejected, notes));
        diagnosis.findings().forEach(draft::cure);
        return new Drafting(draft.text(), diagnosis);
    }

    /** The command to run once the draft is in the site file, as it is typed after the program's name. */
    public String nextCommand(Path siteFile, Function<Site, Tables> tables, String robotId) {
        Site site = SiteFile.parse(text, siteFile);
        return NextStep.quoted(
                NextStep.after(diagnosis, site, siteFile, tables.apply(site).quiet(), robotId));
    }

    /** A phone's export holds files that are no logs, so among several one that cannot be read is passed over. */
    private static List<LogScan> scanEach(
            List<Path> logs, String robotId, Tables tables, Consumer<Rejection> rejected, Consumer<String> notes) {
        List<LogScan> scans = new ArrayList<>();
        for (Path log : logs) {
            try {
                scans.add(LogScan.of(tables, log, robotId, rejected));
            } catch (InputException e) {
                if (logs.size() == 1 || !Files.exists(log)) {
                    throw e;
                }
                notes.accept("Left out: " + e.getMessage());
            }
        }
        return scans;
    }
}
