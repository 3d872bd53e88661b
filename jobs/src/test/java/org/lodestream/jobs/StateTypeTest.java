package org.lodestream.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.migration.AvroState;
import org.lodestream.records.Condition;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sensor;
import org.lodestream.records.Status;
import org.lodestream.site.Profile;
import org.lodestream.stage.Ticks;

class StateTypeTest {
    @ParameterizedTest
    @ValueSource(strings = {"order", "dead-reckoning", "magnetic-window", "fusion", "ticks", "heard", "waiting"})
    void aSnapshotNamesNoClassButItsOwn(String name) throws IOException {
        DataOutputSerializer out = new DataOutputSerializer(100);
        TypeSerializerSnapshot.writeVersionedSnapshot(
                out, StateType.named(name).createSerializer(null).snapshotConfiguration());
        assertThat(new String(out.getCopyOfBuffer(), UTF_8).replace(StateSnapshot.class.getName(), ""))
                .endsWith(name)
                .doesNotContain("lodestream");
    }

    /** State holds an enum's constant by its place, and the migration takes that place from the release's schema. */
    @Test
    void theStoredEnumsHaveOnlyGrownAtTheirEnds() throws IOException {
        Map<String, List<String>> present = new HashMap<>();
        for (Enum<?>[] constants : List.<Enum<?>[]>of(
                Sensor.values(),
                Status.values(),
                Outcome.values(),
                Condition.values(),
                Profile.Model.values(),
                Ticks.Silence.values())) {
            present.put(
                    constants[0].getDeclaringClass().getSimpleName(),
                    Stream.of(constants).map(Enum::name).toList());
        }
        present.put(
                "Source",
                HealthSource.all().stream()
                        .map(source -> source.label().toUpperCase(Locale.ROOT))
                        .toList());
        Set<String> checked = new HashSet<>();
        for (String state : List.of("FusionState", "Ticks")) {
            for (JsonNode type : new ObjectMapper()
                    .readTree(AvroState.class.getResourceAsStream(state + ".avsc"))
                    .findParents("symbols")) {
                List<String> released =
                        type.get("symbols").valueStream().map(JsonNode::asText).toList();
                assertThat(present.get(type.get("name").asText())).startsWith(released.toArray(String[]::new));
                checked.add(type.get("name").asText());
            }
        }
        assertThat(checked).isEqualTo(present.keySet());
    }
}
