package org.lodestream.records;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CellsTest {
    @Test
    void aNumberIsAPlainDecimalWithOrWithoutAnExponent() {
        Pattern number = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");
        Random random = new Random(1);
        List<String> texts = Stream.generate(() -> random.ints(random.nextInt(7), 0, 12)
                        .mapToObj(i -> "0159.+-eE d\u0663".substring(i, i + 1))
                        .collect(Collectors.joining()))
                .limit(20_000)
                .toList();

        assertThat(texts.stream().filter(Cells::isNumber))
                .hasSizeGreaterThan(1000)
                .isEqualTo(texts.stream().filter(number.asMatchPredicate()).toList());
    }
}
