package org.lodestream.migration;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericEnumSymbol;
import org.apache.avro.generic.GenericRecord;
import org.lodestream.state.StateIo;

/** Writes generic records as version 2, in the order that layout.properties gives. */
final class FieldWriter {
    private static final Properties LAYOUT = new Properties();

    static {
        try (InputStream in = FieldWriter.class.getResourceAsStream("layout.properties")) {
            LAYOUT.load(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    final StateIo io = StateIo.writing(2);

    static List<GenericRecord> records(Object list) {
        return ((List<?>) list).stream().map(GenericRecord.class::cast).toList();
    }

    void record(GenericRecord record) {
        for (String entry : LAYOUT.getProperty(record.getSchema().getFullName().replace("org.lodestream.", ""))
                .split(" ", -1)) {
            List<String> names = List.of(entry.split("\\W"));
            Schema.Field field = record.getSchema().getField(names.get(0));
            Object value = field == null ? null : record.get(field.pos());
            if (entry.endsWith("]")) {
                List<Object> cells = records(requireNonNull(value)).stream()
                        .flatMap(item -> names.stream().skip(1).map(item::get))
                        .toList();
                value(cells);
            } else if (entry.endsWith("!")) {
                value(
                        value == null
                                ? Blanks.of(requireNonNull(field)
                                        .schema()
                                        .getTypes()
                                        .get(1))
                                : value);
            } else if ((!entry.endsWith("?") && !requireNonNull(field).schema().isNullable())
                    || io.field(value != null)) {
                value(requireNonNull(value));
            }
        }
    }

    private void value(Object value) {
        if (value instanceof GenericRecord record) {
            record(record);
        } else if (value instanceof GenericEnumSymbol<?> symbol) {
            io.field(symbol.getSchema().getEnumOrdinal(symbol.toString()));
        } else if (value instanceof List<?> items) {
            io.count(items.size());
            items.forEach(this::value);
        } else if (value instanceof Map<?, ?> entries) {
            io.count(entries.size());
            entries.forEach((key, each) -> {
                value(key);
                value(each);
            });
        } else if (value instanceof ByteBuffer bytes) {
            byte[] content = new byte[bytes.remaining()];
            bytes.get(bytes.position(), content);
            io.field(content);
        } else if (value instanceof Double number) {
            io.field(number.doubleValue());
        } else if (value instanceof Number number) {
            io.field(number.longValue());
        } else if (value instanceof Boolean flag) {
            io.field(flag.booleanValue());
        } else {
            io.field(value.toString());
        }
    }
}
