package org.lodestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.lodestream.avro.WireSchema;
import org.lodestream.flat.Flats;
import org.lodestream.records.Batch;
import org.lodestream.records.Encoding;
import org.lodestream.records.Estimate;
import org.lodestream.records.Pose;
import org.lodestream.records.Rejection;
import org.lodestream.records.Row;
import org.lodestream.records.Status;
import org.lodestream.records.WireFormat;
import org.lodestream.testing.Collected;

class RecordCodecTest {
    private static final List<Row> ROWS = List.of(
            Row.at(1_735_689_600_000_001L)
                    .set("speed_mps", 0.1 + 0.2)
                    .bootId("b")
                    .build(),
            Row.untimed().set("fix_x_m", 1e-7).set("fix_y_m", -2).build());

    private static Collected decode(byte[] value) {
        Collected out = new Collected();
        RecordCodec.decode(new RawRecord("in", 3, 42, 0, "keyed".getBytes(UTF_8), value), out);
        return out;
    }

    @ParameterizedTest
    @EnumSource(Encoding.class)
    void rowsComeBackExactly(Encoding encoding) {
        Collected out = decode(RecordCodec.encode("r \"1\"", ROWS, WireFormat.current(encoding)));
        assertThat(out.rows()).isEqualTo(ROWS);
        assertThat(out.batches).map(Batch::robotId).containsExactly("r \"1\"");
    }

    @Test
    void theKeyStandsInForAMissingId() {
        assertThat(decode("{\"time_s\":1,\"speed_mps\":1,\"battery\":{\"v\":12}}".getBytes(UTF_8)).batches)
                .map(Batch::robotId)
                .containsExactly("keyed");
    }

    @Test
    void aBadRowSparesItsBatchAndItsRejectionKeepsTheRecord() {
        byte[] value = "[{\"time_s\":1,\"speed_mps\":1},{\"time_s\":2,\"speed_mps\":NaN}]".getBytes(UTF_8);
        Collected out = decode(value);
        assertThat(out.rows()).hasSize(1);
        Rejection rejection = out.rejections.get(0);
        assertThat(rejection.detail()).isEqualTo("row 2: speed_mps is \"NaN\", not a finite number");
        assertThat(rejection.place()).isEqualTo("in, partition 3, offset 42");
        assertThat(rejection.original()).isEqualTo(value);
    }

    @ParameterizedTest
    @EnumSource(Encoding.class)
    void everyMangledRecordIsAccountedFor(Encoding encoding) {
        Random random = new Random(9);
        for (int trial = 0; trial < 3000; trial++) {
            byte[] value = RecordCodec.encode("r", ROWS, WireFormat.current(encoding));
            value[random.nextInt(trial % 3 == 0 ? 4 : value.length)] = (byte) (trial % 5 == 0 ? 0 : random.nextInt());
            Collected out = decode(random.nextInt(4) == 0 ? Arrays.copyOf(value, random.nextInt(value.length)) : value);
            assertThat(out.rows().size() == ROWS.size() || !out.rejections.isEmpty())
                    .as("trial %d", trial)
                    .isTrue();
        }
    }

    @ParameterizedTest
    @EnumSource(Encoding.class)
    void aPoseComesBackExactly(Encoding encoding) {
        Pose pose = new Pose(
                "r",
                -1,
                Math.PI,
                1e-9,
                0,
                -1,
                Status.LOST,
                1,
                2,
                -0.5,
                0.1,
                7,
                2,
                Arrays.stream(Estimate.values())
                        .collect(Collectors.toMap(
                                each -> each, each -> 1.0 / each.name().hashCode())),
                "gnss.fused=2");
        assertThat(Flats.toPose(
                        RecordCodec.decode(
                                RecordCodec.encode(pose, WireSchema.POSE, WireFormat.current(encoding)),
                                WireSchema.POSE),
                        "other"))
                .isEqualTo(pose);
        assertThat(RecordCodec.decodePose(RecordCodec.encode(pose, WireSchema.POSE, WireFormat.current(encoding))))
                .isEqualTo(pose);
    }
}
