package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.lodestream.files.Conversion;
import org.lodestream.files.FlatWriter;
import org.lodestream.files.Tables;
import org.lodestream.site.Site;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "convert",
        description = "Writes any input that Lodestream reads in its own columns.",
        footer = "  lodestream convert drive.bag receiver.nmea --out log.csv")
final class ConvertCommand extends Action {

    @Mixin
    private OptionalSiteOptions siteOptions;

    @Mixin
    private LogOptions logs;

    @Option(
            names = "--out",
            required = true,
            paramLabel = "FILE",
            description = "A .csv or .jsonl file, or - for CSV on standard output.")
    private Path file;

    @Override
    void run() throws IOException {
        Site site = siteOptions.read();
        // A header must come first, so one pass finds the columns and a second writes the rows.
        allowRereading(logs.files());
        Tables quiet = tables(site).quiet();
        Conversion conversion = new Conversion(quiet, logs.files(), logs.robotId());
        RejectionLog rejections = new RejectionLog(this::note);
        try (FlatWriter writer =
                new FlatWriter(file, conversion.columns(tables(site), rejections::add), inputs(site), out())) {
            conversion.read(quiet, writer::write, rejection -> {});
            writer.commit();
        }
        rejections.summarise();
    }
}
