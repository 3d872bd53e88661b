package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lodestream.evaluation.Miss;
import org.lodestream.evaluation.Score;

class TextbookTest {
    static List<TextbookTable.Textbook> textbooks() {
        return TextbookTable.TEXTBOOKS;
    }

    @ParameterizedTest
    @MethodSource("textbooks")
    void eachSetBeatsItsTextbookWithAnHonestEllipse(TextbookTable.Textbook textbook) throws IOException {
        List<List<Miss>> runs = SmoothingTable.byRun(Shared.set(textbook.set()), false);
        assertThat(textbook.oursM(runs)).isLessThan(textbook.meanRmsM());
        // The highway is too short to tell, and the room's start pose is better than it says.
        assertThat(Score.of(runs.stream().flatMap(List::stream).toList()).insideEllipseShare())
                .isBetween(0.85, Set.of("highway", "room").contains(textbook.set()) ? 1 : 0.99);
    }
}
