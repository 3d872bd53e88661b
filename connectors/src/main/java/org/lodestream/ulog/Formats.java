package org.lodestream.ulog;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.lodestream.records.Text;

/** The definitions of a ULog file's messages, and where each field lies in one. */
final class Formats {
    private static final int MAX_FORMATS = 2000;
    private static final int MAX_DEPTH = 8;
    private static final int MAX_BYTES = 0xFFFF;
    private static final Pattern FIELD = Pattern.compile("(\\w+)(?:\\[(\\d{1,5})\\])? (\\w+)");
    private static final Map<String, Integer> SIZES = Map.ofEntries(
            Map.entry("int8_t", 1),
            Map.entry("uint8_t", 1),
            Map.entry("bool", 1),
            Map.entry("char", 1),
            Map.entry("int16_t", 2),
            Map.entry("uint16_t", 2),
            Map.entry("int32_t", 4),
            Map.entry("uint32_t", 4),
            Map.entry("float", 4),
            Map.entry("int64_t", 8),
            Map.entry("uint64_t", 8),
            Map.entry("double", 8));

    record Field(String type, int offset, int count) {
        /** NaN where the field is no number, or the message ends before it. */
        double read(ByteBuffer message, int index) {
            int size = SIZES.getOrDefault(type, 0);
            int at = offset + index * size;
            if (size == 0 || index >= count || at + size > message.limit()) {
                return Double.NaN;
            }
            return switch (type) {
                // By way of its shortest digits, so that 0.4 stays 0.4.
                case "float" -> Double.parseDouble(Float.toString(message.getFloat(at)));
                case "double" -> message.getDouble(at);
                case "int64_t", "uint64_t" -> (double) message.getLong(at);
                case "int32_t" -> message.getInt(at);
                case "uint32_t" -> (double) Integer.toUnsignedLong(message.getInt(at));
                case "int16_t" -> message.getShort(at);
                case "uint16_t" -> Short.toUnsignedInt(message.getShort(at));
                case "int8_t" -> message.get(at);
                default -> Byte.toUnsignedInt(message.get(at));
            };
        }
    }

    private record Laid(Map<String, Field> fields, int bytes) {}

    private final Map<String, String> definitions = new HashMap<>();
    private final Map<String, Laid> laidOut = new HashMap<>();

    /** Takes "name:type field;type[3] field;". */
    void define(String definition) throws IOException {
        int colon = definition.indexOf(':');
        if (colon > 0) {
            definitions.put(definition.substring(0, colon), definition.substring(colon + 1));
        }
        if (definitions.size() > MAX_FORMATS) {
            throw new IOException("it is over the limit of " + MAX_FORMATS + " message formats");
        }
    }

    Map<String, Field> fields(String name) throws IOException {
        return lay(name, 0).fields;
    }

    private Laid lay(String name, int depth) throws IOException {
        Laid known = laidOut.get(name);
        if (known != null) {
            return known;
        }
        String definition = definitions.get(name);
        if (definition == null || depth > MAX_DEPTH) {
            throw new IOException("the format of " + Text.quote(name) + " is missing, or nested too deeply");
        }
        Map<String, Field> fields = new HashMap<>();
        long offset = 0;
        for (String text : definition.split(";", -1)) {
            Matcher field = FIELD.matcher(text.strip());
            if (text.isBlank()) {
                continue;
            }
            if (!field.matches() || offset > MAX_BYTES) {
                throw new IOException("the format of " + Text.quote(name) + " is damaged at " + Text.quote(text));
            }
            int count = field.group(2) == null ? 1 : Integer.parseInt(field.group(2));
            fields.put(field.group(3), new Field(field.group(1), (int) offset, count));
            Integer size = SIZES.get(field.group(1));
            offset += (long) count * (size != null ? size : lay(field.group(1), depth + 1).bytes);
        }
        Laid laid = new Laid(fields, (int) Math.min(offset, MAX_BYTES));
        laidOut.put(name, laid);
        return laid;
    }
}
