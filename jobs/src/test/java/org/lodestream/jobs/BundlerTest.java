package org.lodestream.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.avro.AvroReadings;
import org.lodestream.kafka.RawRecord;
import org.lodestream.records.Batch;
import org.lodestream.records.Decoded;
import org.lodestream.records.Row;

class BundlerTest {
    private static Envelope envelope(String robotId, int offset) {
        byte[] avro = AvroReadings.encode(
                robotId, List.of(Row.at(0).set("speed_mps", 1).build()));
        return Envelope.of(robotId, new RawRecord("in", 0, offset, 0, null, avro), avro, null);
    }

    private static String contents(Envelope envelope) {
        List<Batch> batches = new ArrayList<>();
        envelope.open("in", Decoded.of(batches::add, rejection -> {}));
        return envelope.robotId()
                + batches.stream().map(batch -> batch.origin().offset()).toList();
    }

    @Test
    void aFreshRecordGoesOnAtOnce() throws Exception {
        try (var harness = new OneInputStreamOperatorTestHarness<>(new Bundler())) {
            harness.setup(Envelope.TYPE.createSerializer(null));
            harness.open();
            harness.setProcessingTime(10);
            harness.processElement(envelope("a", 1), 0);
            assertThat(harness.extractOutputValues()).map(BundlerTest::contents).containsExactly("a[1]");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"time", "checkpoint", "watermark", "end"})
    void eachRobotsParcelsLeaveTogetherAndInOrder(String cause) throws Exception {
        Bundler bundler = new Bundler();
        try (var harness = new OneInputStreamOperatorTestHarness<>(bundler)) {
            harness.setup(Envelope.TYPE.createSerializer(
                    new org.apache.flink.api.common.serialization.SerializerConfigImpl()));
            harness.open();
            harness.setProcessingTime(1000);
            harness.processElement(envelope("a", 1), 0);
            harness.processElement(envelope("b", 2), 0);
            harness.processElement(envelope("a", 3), 0);
            assertThat(harness.extractOutputValues()).isEmpty();
            switch (cause) {
                case "time" -> harness.setProcessingTime(1200);
                case "checkpoint" -> harness.prepareSnapshotPreBarrier(1);
                case "watermark" -> harness.processWatermark(Long.MAX_VALUE);
                default -> bundler.endInput();
            }
            assertThat(harness.extractOutputValues()).map(BundlerTest::contents).containsExactly("a[1, 3]", "b[2]");
        }
    }
}
