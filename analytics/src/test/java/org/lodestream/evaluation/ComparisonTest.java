package org.lodestream.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.records.TrackPoint;

class ComparisonTest {
    private static final List<TrackPoint> TRUTH = IntStream.range(0, 100)
            .mapToObj(i -> new TrackPoint(i * 100_000L, i / 10.0, 0, 0.5, 3.1))
            .toList();

    private static Pose pose(long timeUs, double offM, long sequence) {
        return new Pose(
                "r",
                timeUs,
                timeUs / 1e6,
                offM,
                0,
                -3.1,
                offM < 1 ? Status.TRACKING : Status.COASTING,
                0.1,
                0.1,
                0,
                0.1,
                sequence,
                0,
                Map.of(),
                "");
    }

    @Test
    void theFiguresAreThoseWorkedOutByHand() {
        Score score = Score.of(Comparison.of(
                IntStream.range(0, 100)
                        .mapToObj(i -> pose(i * 100_000L, i < 96 ? 0.2 : 2, i))
                        .toList(),
                TRUTH));
        assertThat(score)
                .usingRecursiveComparison()
                .withEqualsForType((a, b) -> a.equals(b) || Math.abs(a - b) < 1e-9, Double.class)
                .isEqualTo(new Score(
                        100,
                        Math.sqrt(0.96 * 0.04 + 0.04 * 4),
                        0.2,
                        2,
                        0.5,
                        2 * Math.PI - 6.2,
                        0.96,
                        1,
                        0.96,
                        Double.NaN));
    }

    @Test
    void posesAreReadBetweenTheirTimes() {
        assertThat(Score.of(Comparison.of(
                                IntStream.range(0, 101)
                                        .mapToObj(i -> pose(i * 100_000L - 30_000, 0, i))
                                        .toList(),
                                TRUTH))
                        .maxM())
                .isLessThan(1e-9);
    }

    /** The two cases that no scorer can see are in docs/report.md: a tail within the grace, and even thinning of unnumbered poses. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void leavingPosesOutNeverImprovesAScore(boolean numbered) {
        Random random = new Random(13);
        for (int trial = 0; trial < 300; trial++) {
            List<Pose> all = IntStream.range(0, 100)
                    .mapToObj(i ->
                            pose(i * 100_000L, random.nextInt(10) == 0 ? 3 : random.nextDouble(0.3), numbered ? i : -1))
                    .toList();
            List<Pose> fewer = switch (trial % 4) {
                case 0 ->
                    all.stream()
                            .filter(pose -> pose.timeUs() % 9_900_000 == 0 || pose.yM() < 1)
                            .toList();
                case 1 -> all.subList(random.nextInt(20) + (numbered ? 1 : 4), 100);
                case 2 ->
                    numbered
                            ? all.stream()
                                    .filter(pose -> pose.timeUs() % 300_000 == 0)
                                    .toList()
                            : all.subList(0, 96 - random.nextInt(20));
                default ->
                    all.stream()
                            .filter(pose -> pose.timeUs() % 9_900_000 == 0 || random.nextInt(50) > 0)
                            .toList();
            };
            Score whole = Score.of(Comparison.of(all, TRUTH));
            Score cut = Score.of(Comparison.of(fewer, TRUTH));
            assertThat(cut.rmsM()).as("trial %d", trial).isGreaterThanOrEqualTo(whole.rmsM());
            assertThat(cut.maxM()).isGreaterThanOrEqualTo(whole.maxM());
            assertThat(cut.percentile95M()).isGreaterThanOrEqualTo(whole.percentile95M());
            assertThat(cut.insideEllipseShare()).isLessThanOrEqualTo(whole.insideEllipseShare());
            assertThat(cut.trackingShare()).isLessThanOrEqualTo(whole.trackingShare());
        }
    }
}
