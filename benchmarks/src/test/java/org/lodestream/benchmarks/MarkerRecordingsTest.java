package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.lodestream.aid.marker.Camera;
import org.lodestream.evaluation.Miss;
import org.lodestream.evaluation.Score;
import org.lodestream.vision.MarkerDetector;
import org.lodestream.vision.MarkerDictionary;

@Tag("slow")
class MarkerRecordingsTest {
    @Test
    void aDroneThatRegainsOneMarkerAfterCoastingDoubtsItselfAndNotTheMarker() throws IOException {
        RecordingSet room = Shared.set("room");
        List<Miss> misses = room.runs()
                .get(0)
                .misses(room.site(
                        "markers.ignore_ids=" + IntStream.range(5, 40).boxed().toList()));
        assertThat(misses.get(misses.size() - 1).positionM()).isLessThan(0.5);
    }

    @Test
    void theFiveRobotsDoWellOnEachOthersMap() throws IOException {
        RecordingSet barcodes = Shared.set("barcodes");
        List<Double> helpedM = new ArrayList<>();
        for (Recording run : barcodes.runs()) {
            helpedM.add(Score.of(run.misses(MarkerTables.withOthersMap(barcodes, run)))
                    .rmsM());
        }
        assertThat(OutdoorTables.mean(helpedM, Double::doubleValue)).isLessThanOrEqualTo(0.20);
    }

    @Test
    void everySeedOfTheSimulatedUBeatsThePaperAndVelocityAloneIsWorse() {
        List<MarkerTables.AxisErrors> joint = MarkerTables.overSeeds(Camera.Form.JOINT);
        assertThat(joint)
                .hasSize(20)
                .allMatch(seed -> seed.xM() < 0.329 && seed.yM() < 0.102 && seed.headingRad() < 0.0145);
        ToDoubleFunction<List<MarkerTables.AxisErrors>> meanM =
                seeds -> OutdoorTables.mean(seeds, seed -> Math.hypot(seed.xM(), seed.yM()));
        assertThat(meanM.applyAsDouble(MarkerTables.overSeeds(Camera.Form.VELOCITY)))
                .isGreaterThan(5 * meanM.applyAsDouble(joint))
                .isGreaterThan(meanM.applyAsDouble(MarkerTables.overSeeds(Camera.Form.POSITION_VELOCITY)));
    }

    @Test
    void thePhotographsCornersAreItsAuthors() {
        List<MarkerDetector.Found> found = new MarkerDetector(
                        MarkerDictionary.named("5X5_1000"),
                        0.145,
                        new boofcv.struct.calib.CameraPinholeBrown(1006.126, 1004.015, 0, 655.864, 490.614, 0, 0))
                .detect(Shared.recordings().resolve("aruco/tag-1.png"));
        assertThat(found).map(MarkerDetector.Found::id).containsExactly(1);
        assertThat(found.get(0).cornersPx().stream()
                        .mapToDouble(Double::doubleValue)
                        .toArray())
                .containsExactly(
                        new double[] {569.90, 201.56, 777.43, 206.85, 767.96, 415.38, 565.75, 409.24}, within(1.0));
    }
}
