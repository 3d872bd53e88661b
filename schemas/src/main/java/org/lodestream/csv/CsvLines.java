package org.lodestream.csv;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;

/** CSV with a header, separated by commas, semicolons or tabs. Titles above the header are passed over. */
public final class CsvLines implements Lines {

    private static final Pattern DECIMAL_COMMA = Pattern.compile("[-+]?\\d*+,\\d++([eE][-+]?\\d++)?");

    private final Iterator<CsvRecord> records;
    private final List<String> header;
    private final char separator;
    private final int skippedLines;
    private long number;

    private CsvLines(Path file, BufferedReader reader, char separator, int skippedLines) {
        this.separator = separator;
        this.skippedLines = skippedLines;
        records = CsvReader.builder()
                .fieldSeparator(separator)
                .commentStrategy(CommentStrategy.SKIP)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(true)
                .ofCsvRecord(reader)
                .iterator();
        header = records.next().getFields().stream().map(CsvLines::name).toList();
        number = skippedLines + 1L;
        for (String name : header) {
            if (!name.isEmpty() && header.indexOf(name) != header.lastIndexOf(name)) {
                throw new InputException(file + ":" + number + ": two columns are called " + Text.quote(name));
            }
        }
    }

    /** The head is the file's first lines, which the reader has not yet passed. A header holds one of the given names. */
    public static CsvLines open(Path file, BufferedReader reader, List<String> head, List<String> headerNames)
            throws IOException {
        for (int line = 0; line < head.size(); line++) {
            for (char separator : new char[] {',', ';', '\t'}) {
                String[] names = head.get(line).split(String.valueOf(separator), -1);
                if (names.length > 1
                        && !names[0].startsWith("#")
                        && Arrays.stream(names).map(CsvLines::name).anyMatch(headerNames::contains)) {
                    return new CsvLines(file, reader, separator, line);
                }
            }
            reader.readLine();
        }
        throw new InputException(file + ": found no header with a " + headerNames.get(0) + " column; the first line is "
                + Text.quote(head.get(0)));
    }

    private static String name(String field) {
        return trim(field.replace("\"", "")).toLowerCase(Locale.ROOT);
    }

    private static String trim(String field) {
        return field.replace('\u00a0', ' ').strip();
    }

    @Override
    public @Nullable Cells next() throws IOException {
        List<String> fields;
        try {
            if (!records.hasNext()) {
                return null;
            }
            CsvRecord row = records.next();
            number = skippedLines + row.getStartingLineNumber();
            fields = row.getFields();
        } catch (CsvParseException e) {
            throw new IOException("what follows is not CSV; is a quote left open?", e);
        }
        Map<String, String> values = new LinkedHashMap<>();
        for (int i = 0; i < fields.size(); i++) {
            String text = trim(fields.get(i));
            if (text.indexOf('\n') >= 0 && text.indexOf(separator) >= 0 && fields.size() != header.size()) {
                throw new IOException("a quote is left open, and swallows the rows after it");
            }
            if (i >= header.size() && !text.isEmpty()) {
                throw new InputException(
                        "the row has " + fields.size() + " cells, but the header has " + header.size());
            }
            String value = i < header.size() ? value(header.get(i), text) : "";
            if (!value.isEmpty()) {
                values.put(header.get(i), value);
            }
        }
        // A short row may be a log cut off in the middle of a number.
        if (fields.size() < header.size()
                && !values.isEmpty()
                && header.subList(fields.size(), header.size()).stream().anyMatch(name -> !name.isEmpty())
                && !records.hasNext()) {
            throw new InputException(
                    "the last row has only " + fields.size() + " of " + header.size() + " cells, and may be cut off");
        }
        return new Cells(values);
    }

    private String value(String name, String text) {
        if (name.equals("robot_id") || name.equals("boot_id")) {
            if (text.indexOf(0xFFFD) >= 0) {
                throw new InputException(name + " " + Text.quote(text) + " is not UTF-8; save the file as UTF-8");
            }
            return CsvText.unguard(text);
        }
        if (text.equalsIgnoreCase("nan")) {
            return "";
        }
        return separator != ',' && DECIMAL_COMMA.matcher(text).matches() ? text.replace(',', '.') : text;
    }

    @Override
    public long number() {
        return number;
    }
}
