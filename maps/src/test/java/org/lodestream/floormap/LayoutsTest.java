package org.lodestream.floormap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayoutsTest {
    @TempDir
    private Path folder;

    @ParameterizedTest
    @CsvSource({"3, 4", "4, 6", "5, 8", "6, 14", "7, 20", "8, 36"})
    void theCatalogueHoldsEachRingOnce(int magnets, int count) {
        Patterns ring = new Patterns(magnets);
        assertThat(ring.count()).isEqualTo(count);
        assertThat(IntStream.range(0, 1 << magnets)
                        .map(ring::patternOf)
                        .distinct()
                        .sorted())
                .containsExactlyElementsOf(
                        IntStream.rangeClosed(1, count).boxed().toList());
    }

    @Test
    void ringsOfFourKeepThePublishedNumbers() {
        assertThat(IntStream.rangeClosed(1, 6).mapToObj(new Patterns(4)::spell))
                .containsExactly(
                        "NS SN NS SN", "NS NS NS SN", "NS SN SN SN", "SN NS NS SN", "NS NS NS NS", "SN SN SN SN");
    }

    @Test
    void everyCrossOfADesignedFloorIsUniqueAtAllFourHeadings() {
        Layouts.Design design = Layouts.design(30, 30, 1.5, new Patterns(4));
        IntFunction<Integer> pattern =
                index -> design.map().landmarks().get(index).pattern();
        List<List<Integer>> readings = new ArrayList<>();
        for (int index = 30; index < 870; index++) {
            List<Integer> around = new ArrayList<>(List.of(1, 30, -1, -30));
            for (int heading = 0; heading < 4 && index % 30 > 0 && index % 30 < 29; heading++) {
                int centre = index;
                readings.add(Stream.concat(Stream.of(0), around.stream())
                        .map(step -> pattern.apply(centre + step))
                        .toList());
                Collections.rotate(around, 1);
            }
        }
        // Groups of four have only 1,296 readings for over 3,000 placements, so five is the least.
        assertThat(design.group()).isEqualTo(Group.CROSS);
        assertThat(readings).hasSize(4 * 28 * 28).doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @CsvSource({
        "1, 2, 4, PAIR",
        "1, 12, 4, ROW",
        "5, 5, 4, ROW",
        "10, 10, 4, SQUARE",
        "30, 30, 8, ROW",
        "30, 30, 3, BLOCK"
    })
    void theGroupIsAsSmallAsTheFloorAllows(int rows, int columns, int magnets, Group largest) {
        Layouts.Design design = Layouts.design(rows, columns, 1, new Patterns(magnets));
        assertThat(design.group()).isLessThanOrEqualTo(largest);
        assertThat(Layouts.ambiguities(design.map(), design.group())).isEmpty();
    }

    @Test
    void aCheckNamesThePlacesThatReadAlike() throws IOException {
        FloorMap map = FloorTable.read(
                Files.writeString(
                        folder.resolve("f.csv"),
                        "Hall 2\nLandmark_ID;x_m;y_m;magnets;pattern\n1;0;0;4;1\n2;0,8;0;4;2\n3;1,6;0;4;3\n4;2,4;0;4;4\n5;3,2;0;4;2\n6;4;0;4;1\n"));
        assertThat(Layouts.ambiguities(map, Group.PAIR))
                .map(alike -> alike.stream()
                        .map(place -> place.stream().map(Landmark::id).toList())
                        .toList())
                .containsExactly(List.of(List.of(1, 2), List.of(6, 5)));
        assertThat(Layouts.ambiguities(map, Group.ROW)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            1,0,0,4,7                                  | f.csv:2: pattern is 7, not a whole number from 1 to 6
            1,0,0,4,1~2,1,0,6,1                        | f.csv:3: magnets is 6
            1,0,0,4,1~1,1,0,4,1                        | f.csv:3: landmark 1 is listed twice
            1,0,0,4,1~2,0,0,4,2                        | landmarks [1, 2] lie too close
            """)
    void aFaultInTheTableIsNamed(String rows, String message) throws IOException {
        Path file = Files.writeString(
                folder.resolve("f.csv"), "landmark_id,x_m,y_m,magnets,pattern\n" + rows.replace('~', '\n'));
        assertThatThrownBy(() -> FloorTable.read(file)).hasMessageContaining(message);
    }
}
