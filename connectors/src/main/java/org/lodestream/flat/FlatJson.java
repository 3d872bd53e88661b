package org.lodestream.flat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lodestream.records.Cells;
import org.lodestream.records.Flat;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.records.TextInput;

/** Reads and writes flat JSON objects. */
public final class FlatJson {
    private static final int MAX_DEPTH = 32;

    private static final JsonFactory JSON = JsonFactory.builder()
            // Python writes NaN bare. Reading it lets the error name the value and spare the rest of the batch.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .streamReadConstraints(com.fasterxml.jackson.core.StreamReadConstraints.builder()
                    .maxNestingDepth(MAX_DEPTH)
                    .maxNameLength(1000)
                    .maxStringLength(TextInput.MAX_LINE_CHARS)
                    .build())
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            .build();

    private FlatJson() {}

    /** Reads one object, several in a row, or an array of them. Throws {@link InputException} on anything else. */
    public static List<Cells> parse(byte[] json, int maxObjects) {
        List<Cells> objects = new ArrayList<>();
        try (JsonParser parser = JSON.createParser(json)) {
            while (toNextObject(parser)) {
                if (objects.size() == maxObjects) {
                    throw new InputException("the record holds more than " + maxObjects + " rows");
                }
                objects.add(readObject(parser));
            }
        } catch (IOException e) {
            throw new InputException(explain(e), e);
        }
        return objects;
    }

    /** A parser with our limits. */
    public static JsonParser parser(java.io.Reader text) throws IOException {
        return JSON.createParser(text);
    }

    /** Moves to the start of the next object, in or out of an array. Returns false at the end. */
    public static boolean toNextObject(JsonParser parser) throws IOException {
        JsonToken token = parser.nextToken();
        while (token == JsonToken.START_ARRAY || token == JsonToken.END_ARRAY) {
            token = parser.nextToken();
        }
        if (token != null && token != JsonToken.START_OBJECT) {
            throw new InputException("expected a JSON object, but found " + Text.quote(parser.getText()));
        }
        return token != null;
    }

    /** Without the names of the parser's own settings. */
    public static String explain(IOException e) {
        String why = String.valueOf(
                e instanceof JsonProcessingException parse ? parse.getOriginalMessage() : e.getMessage());
        return "not valid JSON: "
                + Text.printable(
                        why.replaceAll(", from `[^`]*`| \\((start marker|for \\w+ starting) at .*|: enable `.*", ""));
    }

    private static Cells readObject(JsonParser parser) throws IOException {
        Map<String, String> values = new LinkedHashMap<>();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
            JsonToken token = parser.nextToken();
            String text = token.isStructStart() ? parser.getText() + "..." : parser.getText();
            parser.skipChildren();
            if (token != JsonToken.VALUE_NULL && !text.isEmpty()) {
                values.put(name, text);
            }
        }
        return new Cells(values);
    }

    /** UTF-8, with absent values left out and bytes in Base64. */
    public static byte[] write(Flat flat) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(512);
        try (JsonGenerator json = JSON.createGenerator(bytes)) {
            json.writeStartObject();
            flat.fields((name, value) -> {
                try {
                    if (value != null) {
                        json.writeObjectField(name, value);
                    }
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
            json.writeEndObject();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }
}
