package org.lodestream.avro;

import java.io.IOException;
import org.apache.avro.Schema;
import org.apache.avro.io.Decoder;
import org.apache.avro.io.Encoder;
import org.apache.avro.reflect.ReflectData;

/**
 * Writes and reads one type of stored state, byte for byte as Avro's reflection does. That looks every field up afresh for each
 * value, and so took a seventh of the job's time in checkpoints. A coder is worked out once, from the same schema.
 */
interface Coder {
    void write(Object value, Encoder out) throws IOException, ReflectiveOperationException;

    Object read(Decoder in) throws IOException, ReflectiveOperationException;

    /** The model says which class a schema stands for. */
    static Coder of(Schema schema, ReflectData model) {
        return switch (schema.getType()) {
            case RECORD -> new RecordCoder(schema, model);
            case ARRAY -> Coders.ofArray(schema, model);
            case MAP -> Coders.ofMap(of(schema.getValueType(), model));
            case UNION -> Coders.ofUnion(schema, model);
            case ENUM -> Coders.ofEnum(model.getClass(schema).getEnumConstants());
            default -> Coders.ofScalar(schema.getType());
        };
    }
}
