package org.lodestream.mqtt;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FilterTreeTest {
    @ParameterizedTest
    @CsvSource({
        "a/b, a/b, true",
        "a/b, a/b/c, false",
        "a/+, a/b, true",
        "a/+, a/, true",
        "a/+, a, false",
        "a/+, a/b/c, false",
        "a/#, a, true",
        "a/#, a/b/c, true",
        "+/+, /a, true",
        "'#', $SYS/a, false",
        "+/a, $SYS/a, false",
        "$SYS/#, $SYS/a, true",
        "a/+, a/$b, true"
    })
    void aFilterMatchesAsTheStandardSaysUntilItIsRemoved(String filter, String topic, boolean matches) {
        FilterTree<String> tree = new FilterTree<>();
        tree.add(filter, "stays");
        tree.add(filter, "goes");
        tree.remove(filter, "goes");
        List<String> found = new ArrayList<>();

        tree.match(topic, found::add);

        assertThat(TopicRules.isFilter(filter)).isTrue();
        assertThat(found).isEqualTo(matches ? List.of("stays") : List.of());
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "a#", "#/a", "a+/b", "a\0", "a\uFFFF", "a\uD800"})
    void someTextIsNeitherAFilterNorATopic(String text) {
        assertThat(TopicRules.isFilter(text) || TopicRules.isName(text)).isFalse();
    }
}
