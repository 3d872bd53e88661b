package org.lodestream.markermap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.csv.VersionedTable;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.InputException;

class MarkerMapTest {
    @TempDir
    private Path folder;

    private static Vector3 truthM(int id) {
        return new Vector3(id, 3 * Math.sin(id), id % 2);
    }

    /** Markers from one id to another, in a frame turned and shifted as given, each good to 1 cm. */
    private static Submap submap(int from, int to, double turnRad, IntFunction<Vector3> truth, boolean anchored) {
        Random random = new Random(from * 31L + to);
        List<Marker> markers = IntStream.range(from, to)
                .mapToObj(id -> new Marker(
                        id,
                        truth.apply(id)
                                .plus(new Vector3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                                        .times(0.01))
                                .yawed(turnRad)
                                .plus(new Vector3(5 * turnRad, 0, turnRad)),
                        0.01,
                        Matrix3.rotation(0, 0, turnRad),
                        0.01))
                .toList();
        return new Submap(
                markers, SimpleMatrix.identity(3 * markers.size()).scale(1e-4).getDDRM(), anchored);
    }

    @Test
    void submapsInFramesOfTheirOwnAreJoinedToTheAnchoredOne() {
        MapJoiner.Result result = MapJoiner.join(List.of(
                submap(12, 24, -2, MarkerMapTest::truthM, false),
                submap(6, 18, 3, MarkerMapTest::truthM, false),
                submap(0, 12, 0, MarkerMapTest::truthM, true),
                submap(23, 30, 1, MarkerMapTest::truthM, false)));
        assertThat(result.map().markers().values())
                .hasSize(24)
                .allMatch(
                        marker -> marker.positionM().minus(truthM(marker.id())).norm() < 5 * marker.sigmaM()
                                && Math.abs(marker.markerToSite().yawRad()) < 0.01);
        assertThat(result.map().markers().get(23).sigmaM())
                .isGreaterThan(2 * result.map().markers().get(8).sigmaM());
        assertThat(result.disagreementSigmas()).isBetween(0.6, 1.4);
        assertThat(result.strayMarkers()).isEqualTo(6);
    }

    @Test
    void aMarkerThatOneDriveSawElsewhereIsOutvoted() {
        MapJoiner.Result result = MapJoiner.join(List.of(
                submap(0, 10, 0, MarkerMapTest::truthM, true),
                submap(1, 10, 1, MarkerMapTest::truthM, false),
                submap(2, 10, 2, MarkerMapTest::truthM, false),
                submap(0, 9, 3, id -> truthM(id).plus(new Vector3(id == 4 ? 1 : 0, 0, 0)), false)));
        assertThat(result.disputedIds()).containsExactly(4);
        assertThat(result.map().markers().values())
                .allMatch(
                        marker -> marker.positionM().minus(truthM(marker.id())).norm() < 0.05);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            marker_id,x_m,y_m~1,0,0~1,2,2                    | m.csv:3: marker 1 is listed twice
            marker_id,x_m,y_m~1.5,0,0                        | m.csv:2: marker_id is 1.5, not a whole number
            marker_id;x_m;y_m~1;;0                           | m.csv:2: x_m is missing
            Lodestream marker map version 2,,~marker_id,x_m  | is of version 2
            id,x,y~1,2,3                                     | no header with the column marker_id
            """)
    void aFaultInTheFileNamesItsLine(String content, String message) throws IOException {
        Path file = Files.writeString(folder.resolve("m.csv"), content.replace('~', '\n'));
        assertThatThrownBy(() -> MarkerMap.read(file))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aWrittenMapStatesAFrameThatOutlastsEditsByHand() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        MarkerMap.parse("m.csv", "marker_id,x_m,y_m,z_m\n1,0,0,0".getBytes(StandardCharsets.UTF_8))
                .write(out);
        String edited = out.toString(StandardCharsets.UTF_8).replaceFirst("(.*)", "\"$1\",,,") + "2,5,5,0,0.1,,,,\n";

        assertThat(VersionedTable.frame("m.csv", edited.getBytes(StandardCharsets.UTF_8)))
                .hasSize(12)
                .isEqualTo(VersionedTable.frame("m.csv", out.toByteArray()));
        assertThat(MarkerMap.parse("m.csv", edited.getBytes(StandardCharsets.UTF_8))
                        .markers())
                .hasSize(2);
    }
}
