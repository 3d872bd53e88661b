package org.lodestream.csv;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CommentStrategy;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.records.TextInput;

/** CSV with a header, separated by commas, semicolons, tabs or bars. Titles above the header are passed over. */
public final class CsvLines implements Lines {
    static final int MAX_COLUMNS = 4096;

    private final Iterator<CsvRecord> records;
    private final List<String> header;
    private final CsvHeader place;
    private final BitSet usuallyFilled = new BitSet();
    private long cutRows;
    private long number;

    private CsvLines(TextInput text, CsvHeader place) throws IOException {
        this.place = place;
        records = reader(CommentStrategy.READ).ofCsvRecord(text).iterator();
        number = place.line() + 1L;
        header = Objects.requireNonNullElse(nextFields(), List.<String>of()).stream()
                .map(Spelling::name)
                .toList();
        if (header.size() > MAX_COLUMNS) {
            throw new IOException("line " + number + " is over the limit of " + MAX_COLUMNS + " columns");
        }
        Set<String> seen = new HashSet<>();
        for (String name : header) {
            if (!name.isEmpty() && !seen.add(name)) {
                throw new IOException("on line " + number + ", two columns are called " + Text.quote(name));
            }
        }
    }

    private CsvReader.CsvReaderBuilder reader(CommentStrategy comments) {
        return CsvReader.builder()
                .fieldSeparator(place.separator())
                .commentStrategy(comments)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .allowExtraCharsAfterClosingQuote(true)
                .maxBufferSize(4 * TextInput.MAX_LINE_CHARS);
    }

    /** The names help to tell the header from a title. The first is the one that an error asks for. */
    public static CsvLines open(TextInput text, List<String> names) throws IOException {
        List<String> head = text.head();
        CsvHeader place = CsvHeader.find(head, names);
        if (place == null) {
            throw new IOException(
                    head.isEmpty()
                            ? "it is empty"
                            : "found no header with the column " + names.get(0) + "; line 1 is "
                                    + Text.quote(head.get(0)) + (head.size() == 1 ? ", and no row follows" : ""));
        }
        for (int line = 0; line <= place.line(); line++) {
            text.readLine();
        }
        text.unread(CsvHeader.withoutCommentMark(head.get(place.line())));
        return new CsvLines(text, place);
    }

    /** Whether the opening of a file is mostly a table, whatever else some of its lines look like. */
    public static boolean fillsMostOf(List<String> head, List<String> names) {
        CsvHeader place = CsvHeader.find(head, names);
        return place != null && place.headsMostOf(head);
    }

    /**
     * From now on, a row is refused if it ends before a column that the opening's rows fill. It may have lost its start, or end within a
     * number. A logger that often ends its rows early is taken to mean it.
     */
    public CsvLines refusingCutRows(List<String> head) {
        List<List<String>> rows = place.rows(head);
        for (int i = 0; i < header.size(); i++) {
            int column = i;
            long filled = rows.stream()
                    .filter(cells -> column < cells.size() && !cells.get(column).isEmpty())
                    .count();
            usuallyFilled.set(i, filled > 3 && filled >= 0.9 * (rows.size() - 1));
        }
        return this;
    }

    private boolean isCut(List<String> fields) {
        return fields.size() < usuallyFilled.length()
                && IntStream.range(0, fields.size())
                        .allMatch(i -> usuallyFilled.get(i) || fields.get(i).isBlank())
                && ++cutRows <= 10 + number / 50;
    }

    /** A sentence that its logger did not quote has been split at its commas. */
    private static List<String> withSentencesJoined(List<String> fields) {
        List<String> joined = new ArrayList<>();
        for (int from = 0; from < fields.size(); from++) {
            int last = from;
            if (fields.get(from).matches(" *\\$[A-Z][A-Z0-9]{3,9}")) {
                last = IntStream.range(from, fields.size())
                        .filter(i -> fields.get(i).contains("*"))
                        .findFirst()
                        .orElse(from);
            }
            joined.add(String.join(",", fields.subList(from, last + 1)));
            from = last;
        }
        return joined;
    }

    @Override
    public List<String> names() {
        return header;
    }

    @Override
    public @Nullable Cells next() throws IOException {
        List<String> fields = nextFields();
        if (fields == null) {
            return null;
        }
        if (fields.size() > header.size() && place.separator() == ',') {
            fields = withSentencesJoined(fields);
        }
        Map<String, String> values = new LinkedHashMap<>();
        if (Spelling.isComment(fields.get(0).strip()) || repeatsHeader(fields)) {
            return new Cells(values);
        }
        for (int i = 0; i < fields.size(); i++) {
            String text = withoutPadding(fields.get(i));
            if (text.indexOf('\n') >= 0 && text.indexOf(place.separator()) >= 0 && fields.size() != header.size()) {
                throw new IOException("a quote is left open, and swallows the rows after it");
            }
            if (i >= header.size() && !text.isEmpty()) {
                throw new InputException(
                        "the row has " + fields.size() + " cells, but the header has " + header.size());
            }
            String value = text.isEmpty()
                    ? ""
                    : Spelling.isId(header.get(i))
                            ? CsvText.unguard(text)
                            : Spelling.value(text, place.separator() == ',');
            if (!value.isEmpty()) {
                values.put(header.get(i), value);
            }
        }
        // A short row may be a log cut off in the middle of a number.
        if (fields.size() < header.size()
                && !values.isEmpty()
                && header.subList(fields.size(), header.size()).stream().anyMatch(name -> !name.isEmpty())
                && !hasNext()) {
            throw new InputException(
                    "the last row has only " + fields.size() + " of " + header.size() + " cells, and may be cut off");
        }
        if (!values.isEmpty() && isCut(fields)) {
            throw new InputException(
                    "the row has only " + fields.size() + " of " + header.size() + " cells, and may be cut off");
        }
        return new Cells(values);
    }

    /** After a space, the parser takes a cell's quotes for part of it. */
    private static String withoutPadding(String field) {
        String text = Spelling.trim(field);
        return field.startsWith(" ") && text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")
                ? text.substring(1, text.length() - 1)
                : text;
    }

    /** As it does where two files were joined. */
    private boolean repeatsHeader(List<String> fields) {
        return fields.size() == header.size()
                && IntStream.range(0, fields.size())
                        .allMatch(i -> Spelling.name(fields.get(i)).equals(header.get(i)));
    }

    private @Nullable List<String> nextFields() throws IOException {
        if (!hasNext()) {
            return null;
        }
        CsvRecord row = records.next();
        number = place.line() + row.getStartingLineNumber();
        if (!row.isComment()) {
            return row.getFields();
        }
        // A spreadsheet's error starts as a comment does.
        String line = "#" + row.getField(0);
        return Spelling.isComment(line)
                ? List.of(line)
                : reader(CommentStrategy.NONE).ofSingleCsvRecord(line).getFields();
    }

    private boolean hasNext() throws IOException {
        try {
            return records.hasNext();
        } catch (UncheckedIOException e) {
            throw requireNonNull(e.getCause());
        } catch (CsvParseException e) {
            throw new IOException("the next row is too long or too wide for CSV; is a quote left open?", e);
        }
    }

    @Override
    public long number() {
        return number;
    }
}
