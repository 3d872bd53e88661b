package org.lodestream.files;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.StringReader;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.csv.Lines;
import org.lodestream.csv.Spelling;
import org.lodestream.flat.FlatJson;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.records.TextInput;

/** JSON objects: one on each line, where a bad line spoils only itself, or spread over lines, perhaps in an array. */
final class JsonLines implements Lines {
    private static final Pattern START = Pattern.compile("\\s*+(\\[\\s*+)?(\\{\\s*+\".*|\\{?\\s*+)");
    private static final int MAX_VALUES = 4096;

    private final TextInput text;
    private final @Nullable JsonParser spread;
    private final Set<String> names = new LinkedHashSet<>();
    private final int titleLines;
    private long number;

    JsonLines(TextInput text) throws IOException {
        this.text = text;
        List<String> head = text.head();
        titleLines = firstLine(head);
        for (number = 0; number < titleLines; number++) {
            text.readLine();
        }
        String first = head.get(titleLines).strip();
        spread = first.startsWith("[") || first.equals("{") ? FlatJson.parser(text) : null;
        try (JsonParser parser =
                FlatJson.parser(new StringReader(String.join("\n", head.subList(titleLines, head.size()))))) {
            for (Cells cells = nextObject(parser); cells != null; cells = nextObject(parser)) {
                names.addAll(cells.values().keySet());
            }
        } catch (IOException | InputException endOfHead) {
            // The names so far choose the layout. A fault is reported when its row is read.
        }
    }

    static boolean looksLike(List<String> head) {
        return firstLine(head) >= 0;
    }

    private static int firstLine(List<String> head) {
        return IntStream.range(0, Math.min(head.size(), 50))
                .filter(i ->
                        !head.get(i).isBlank() && START.matcher(head.get(i)).matches())
                .findFirst()
                .orElse(-1);
    }

    @Override
    public List<String> names() {
        return List.copyOf(names);
    }

    @Override
    public @Nullable Cells next() throws IOException {
        if (spread != null) {
            try {
                return nextObject(spread);
            } catch (JsonProcessingException | InputException e) {
                throw new IOException(
                        e instanceof JsonProcessingException json ? FlatJson.explain(json) : e.getMessage(), e);
            } finally {
                number = titleLines + (long) spread.currentLocation().getLineNr();
            }
        }
        String line = text.readLine();
        if (line == null) {
            return null;
        }
        number++;
        String json = line.strip();
        if (json.isEmpty() || Spelling.isComment(json)) {
            return new Cells(Map.of());
        }
        try (JsonParser parser =
                FlatJson.parser(new StringReader(json.endsWith(",") ? json.substring(0, json.length() - 1) : json))) {
            Cells cells = nextObject(parser);
            if (cells == null || nextObject(parser) != null) {
                throw new InputException("expected one JSON object on the line");
            }
            return cells;
        } catch (JsonProcessingException e) {
            throw new InputException(FlatJson.explain(e), e);
        }
    }

    @Override
    public long number() {
        return number;
    }

    private static @Nullable Cells nextObject(JsonParser parser) throws IOException {
        if (!FlatJson.toNextObject(parser)) {
            return null;
        }
        Map<String, String> values = new LinkedHashMap<>();
        flatten(parser, "", values);
        return new Cells(values);
    }

    /** What is nested gets a dotted name, such as imu.gyro.2, by which a layout can reach it. */
    private static void flatten(JsonParser parser, String prefix, Map<String, String> values) throws IOException {
        int index = 0;
        for (JsonToken token = parser.nextValue(); token != null && !token.isStructEnd(); token = parser.nextValue()) {
            String name = prefix
                    + (parser.currentName() == null ? Integer.toString(index++) : Spelling.name(parser.currentName()));
            if (token.isStructStart()) {
                flatten(parser, name + ".", values);
                continue;
            }
            String value = token == JsonToken.VALUE_NULL
                    ? ""
                    : Spelling.isId(name) ? parser.getText() : Spelling.value(parser.getText(), true);
            if (!value.isEmpty() && values.size() < MAX_VALUES && values.put(name, value) != null) {
                throw new InputException("two keys are called " + Text.quote(name));
            }
        }
    }
}
