package org.lodestream.stage.order;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.lodestream.records.Samples;
import org.lodestream.stage.Tick;
import org.lodestream.state.Codec;
import org.lodestream.testing.Rows;

class TickBufferTest {
    private static Map<Long, Samples> byTime(List<Tick> ticks) {
        assertThat(ticks).map(Tick::timeUs).isSorted();
        return ticks.stream().collect(Collectors.toMap(Tick::timeUs, Tick::samples));
    }

    @Test
    void itBehavesAsASortedMap() {
        Random random = new Random(1);
        NavigableMap<Long, Samples> expected = new TreeMap<>();
        TickBuffer buffer = new TickBuffer();
        for (int step = 0; step < 3000; step++) {
            long timeUs = step / 4L + random.nextInt(-12, 12);
            Samples samples = Samples.NONE;
            for (int left = random.nextInt(1, 4); left > 0; left--) {
                samples = samples.with(
                        Rows.at(0, "compass_deg", random.nextInt(360)).samples().get(0));
            }
            assertThat(buffer.at(timeUs)).isEqualTo(expected.getOrDefault(timeUs, Samples.NONE));
            assertThat(buffer.endsBefore(timeUs)).isEqualTo(expected.ceilingKey(timeUs) == null);
            if (random.nextInt(10) == 0) {
                assertThat(byTime(buffer.removeUpTo(timeUs))).isEqualTo(expected.headMap(timeUs, true));
                expected.headMap(timeUs, true).clear();
                buffer = Codec.of(TickBuffer::new).copy(buffer);
            } else {
                buffer.put(timeUs, samples);
                expected.put(timeUs, samples);
            }
            assertThat(buffer.size()).isEqualTo(expected.size());
            assertThat(byTime(buffer.between(timeUs - 5, timeUs + 3)))
                    .isEqualTo(expected.subMap(timeUs - 5, false, timeUs + 3, true));
        }
    }
}
