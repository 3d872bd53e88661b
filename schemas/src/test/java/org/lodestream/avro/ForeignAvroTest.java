package org.lodestream.avro;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.avro.Conversions;
import org.apache.avro.Schema;
import org.apache.avro.data.TimeConversions;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.records.Cells;

/** Senders' own schemas, with the values written by Avro's own library. */
class ForeignAvroTest {
    private static Cells read(String name, String type, Object value) throws IOException {
        Schema schema = new Schema.Parser()
                .parse(("{'type':'record','name':'R','fields':[{'name':'" + name + "','type':" + type + "}]}")
                        .replace('\'', '"'));
        GenericData data = new GenericData();
        List.of(
                        new Conversions.DecimalConversion(),
                        new Conversions.BigDecimalConversion(),
                        new Conversions.UUIDConversion(),
                        new TimeConversions.TimestampMillisConversion(),
                        new TimeConversions.TimestampNanosConversion())
                .forEach(data::addLogicalTypeConversion);
        GenericData.Record record = new GenericData.Record(schema);
        record.put(name, value);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new GenericDatumWriter<>(schema, data)
                .write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
        Map<String, String> values = new HashMap<>();
        ForeignAvro.read(schema, bytes.toByteArray(), 0)
                .get(0)
                .fields((key, found) -> values.put(key, String.valueOf(found)));
        return new Cells(values);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'type':'bytes','logicalType':'decimal','precision':6,'scale':3}",
                "['null',{'type':'fixed','name':'F','size':8,'logicalType':'decimal','precision':9,'scale':4}]",
                "{'type':'bytes','logicalType':'big-decimal'}"
            })
    void aDecimalIsANumber(String type) throws IOException {
        assertThat(read("speed_mps", type, new BigDecimal("-1.25")).number("speed_mps"))
                .isEqualTo(-1.25);
    }

    @Test
    void aTimeIsTakenInTheUnitThatItsTypeOrElseItsNameStates() throws IOException {
        Instant time = Instant.ofEpochMilli(1_735_689_600_123L);

        assertThat(List.of(
                        read("time_s", "{'type':'long','logicalType':'timestamp-millis'}", time),
                        read("time_us", "{'type':'long','logicalType':'timestamp-nanos'}", time),
                        read("time_us", "'long'", 1_735_689_600_123_000L),
                        read("time_us", "'double'", 1_735_689_600_123_000.0),
                        read("time_us", "'string'", "1735689600123000")))
                .map(Cells::timeUs)
                .containsOnly(1_735_689_600_123_000L);
    }

    @Test
    void aMisnamedFieldKeepsItsName() throws IOException {
        assertThat(read("mag_x", "'double'", 3.0).unknownNames()).containsExactly("mag_x");
        assertThat(read("speed", "{'type':'bytes','logicalType':'big-decimal'}", BigDecimal.ONE)
                        .unknownNames())
                .containsExactly("speed");
    }

    @Test
    void aUuidIsText() throws IOException {
        UUID id = new UUID(1, 2);

        assertThat(read("boot_id", "{'type':'fixed','name':'F','size':16,'logicalType':'uuid'}", id)
                        .text("boot_id"))
                .isEqualTo(id.toString());
    }

    @Test
    void oneOfOurNamesWithATypeThatHoldsNoValueIsRefusedByName() throws IOException {
        ByteBuffer bytes = ByteBuffer.wrap(new byte[] {1});

        assertThat(read("photo", "'bytes'", bytes).values()).isEmpty();
        assertThatThrownBy(() -> read("speed_mps", "'bytes'", bytes).number("speed_mps"))
                .hasMessageContaining("speed_mps is \"Avro bytes\"");
        assertThatThrownBy(() -> read("speed_mps", "{'type':'array','items':'double'}", List.of(1.0))
                        .number("speed_mps"))
                .hasMessageContaining("Avro array");
        assertThatThrownBy(() -> read("robot_id", "'bytes'", bytes))
                .hasMessage("robot_id must be text, but is Avro bytes");
    }
}
