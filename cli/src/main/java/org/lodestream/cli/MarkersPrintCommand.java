package org.lodestream.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.lodestream.files.OutputFile;
import org.lodestream.records.Text;
import org.lodestream.vision.MarkerDictionary;
import org.lodestream.vision.MarkerSheets;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "print",
        description = "Makes a PDF of markers at their true size.",
        footer = "  lodestream markers print --ids 0-9,20 --side 0.15 --out markers.pdf")
final class MarkersPrintCommand extends Action {
    @Mixin
    private PatternOptions pattern;

    @Option(
            names = "--ids",
            required = true,
            split = ",",
            paramLabel = "ID|FIRST-LAST",
            description = "Such as 0-9,20.")
    private List<String> ranges = new ArrayList<>();

    @Option(
            names = "--paper",
            paramLabel = "SIZE",
            description = "a4 (the default), a3, letter, or fit for a page round each marker.")
    private MarkerSheets.Paper paper = MarkerSheets.Paper.A4;

    @Option(names = "--out", required = true, paramLabel = "FILE.pdf", description = "The PDF to write.")
    private Path file;

    @Override
    void run() throws IOException {
        require(file.toString().toLowerCase(Locale.ROOT).endsWith(".pdf"), file + ": the name must end in .pdf");
        MarkerDictionary dictionary = pattern.dictionary();
        List<Integer> ids = new ArrayList<>();
        for (String range : ranges) {
            Matcher ends = Pattern.compile("(\\d{1,6})(?:-(\\d{1,6}))?").matcher(range.strip());
            require(ends.matches(), "--ids takes numbers and ranges such as 0-9, not " + Text.quote(range));
            int first = Integer.parseInt(ends.group(1));
            int last = ends.group(2) == null ? first : Integer.parseInt(ends.group(2));
            require(
                    first <= last && last < dictionary.size(),
                    "--ids " + range + " is not within 0-" + (dictionary.size() - 1) + ", the ids of "
                            + dictionary.name());
            IntStream.rangeClosed(first, last).forEach(ids::add);
        }
        OutputFile.write(file, List.of(), out -> MarkerSheets.write(dictionary, ids, pattern.sideM(), paper, out));
        out().println("Wrote " + ids.size() + " markers to " + file + ". Print it at 100 %, and measure one.");
    }
}
