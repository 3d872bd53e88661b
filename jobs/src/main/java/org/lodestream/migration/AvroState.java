package org.lodestream.migration;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.io.DecoderFactory;

/** Turns one kind of state, as either release wrote it, into bytes of version 2. It loads none of the classes that the schema names. */
public final class AvroState {
    private final Schema schema;
    private final GenericDatumReader<GenericRecord> reader;

    /** Takes the schema that the snapshot holds. What the first release lacks gets the defaults of the second. */
    public AvroState(String writtenSchema) {
        Schema written = new Schema.Parser().parse(writtenSchema);
        try (InputStream in = AvroState.class.getResourceAsStream(written.getName() + ".avsc")) {
            schema = new Schema.Parser().parse(requireNonNull(in, "no release stored " + written.getFullName()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        reader = new GenericDatumReader<>(written, schema);
    }

    /** The simple name of the class that was stored. */
    public String name() {
        return schema.getName();
    }

    public byte[] migrate(byte[] avro) throws IOException {
        GenericRecord state = reader.read(null, DecoderFactory.get().binaryDecoder(avro, null));
        FieldWriter out = new FieldWriter();
        switch (name()) {
            case "FusionState" -> FusionMigration.write(state, out);
            case "OrderState" -> {
                // A tick that waits has not been dead-reckoned.
                FieldWriter.records(state.get("waiting")).forEach(tick -> tick.put("increment", null));
                out.record(state);
            }
            default -> out.record(state);
        }
        return out.io.toBytes();
    }
}
