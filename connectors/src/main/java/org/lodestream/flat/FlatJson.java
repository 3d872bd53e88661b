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

/** Reads and writes flat JSON objects. */
public final class FlatJson {
    private static final JsonFactory JSON = JsonFactory.builder()
            // Python writes NaN bare. Reading it lets the error name the value and spare the rest of the batch.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(StreamWriteFeature.WRITE_BIGDECIMAL_AS_PLAIN)
            .build();

    private FlatJson() {}

    /** Reads one object, several in a row, or an array of them. Throws {@link InputException} on anything else. */
    public static List<Cells> parse(byte[] json, int maxObjects) {
        List<Cells> objects = new ArrayList<>();
        try (JsonParser parser = JSON.createParser(json)) {
            for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
                if (token == JsonToken.START_OBJECT) {
                    objects.add(readObject(parser));
                } else if (token != JsonToken.START_ARRAY && token != JsonToken.END_ARRAY) {
                    throw new InputException("expected a JSON object, but found " + Text.quote(parser.getText()));
                }
                if (objects.size() > maxObjects) {
                    throw new InputException("the record holds more than " + maxObjects + " rows");
                }
            }
        } catch (IOException e) {
            String why = e instanceof JsonProcessingException parse ? parse.getOriginalMessage() : e.getMessage();
            throw new InputException("not valid JSON: " + Text.printable(String.valueOf(why)), e);
        }
        return objects;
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
