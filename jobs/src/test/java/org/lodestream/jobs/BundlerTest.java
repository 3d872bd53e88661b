package org.lodestream.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BundlerTest {
    private static Tuple2<String, byte[]> envelope(String robotId, int content) {
        return Tuple2.of(robotId, new byte[] {(byte) content});
    }

    @ParameterizedTest
    @ValueSource(strings = {"time", "checkpoint", "watermark", "end"})
    void eachRobotsParcelsLeaveTogetherAndInOrder(String cause) throws Exception {
        Bundler bundler = new Bundler();
        try (var harness = new OneInputStreamOperatorTestHarness<>(bundler)) {
            harness.setup(Envelope.TYPE.createSerializer(
                    new org.apache.flink.api.common.serialization.SerializerConfigImpl()));
            harness.open();
            harness.processElement(envelope("a", 1), 0);
            harness.processElement(envelope("b", 2), 0);
            harness.processElement(envelope("a", 3), 0);
            assertThat(harness.extractOutputValues()).isEmpty();
            switch (cause) {
                case "time" -> harness.setProcessingTime(20);
                case "checkpoint" -> harness.prepareSnapshotPreBarrier(1);
                case "watermark" -> harness.processWatermark(Long.MAX_VALUE);
                default -> bundler.endInput();
            }
            assertThat(harness.extractOutputValues())
                    .map(each -> each.f0 + Arrays.toString(each.f1))
                    .containsExactly("a[1, 3]", "b[2]");
        }
    }
}
