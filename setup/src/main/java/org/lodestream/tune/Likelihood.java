package org.lodestream.tune;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.lodestream.numerics.RobustLoss;
import org.lodestream.tune.FilterRun.Innovation;
import org.lodestream.tune.FilterRun.Series;

/**
 * Scores runs by the log likelihood of their innovations. Each reading is either as the filter expects, or somewhat
 * wild, or an outlier with a fixed density, and one that was never tested counts as an outlier. So a wild reading can cost only
 * so much, and a site file gains nothing by refusing readings or by losing the robot.
 */
final class Likelihood {
    private static final int BLOCKS_PER_DRIVE = 24;

    private static final double WILD_SHARE = 0.02;
    private static final double WILD_VARIANCE = 9;
    private static final double OUTLIER_SHARE = 0.005;
    private static final double OUTLIER_VARIANCE = 100;

    /** For each sigma beyond the usual. */
    private static final double BURST_COST = 6;

    private static final double MAX_BURST_SIGMAS = 10;

    /** The shares by which a count may fall with no reading lost: of a paced channel, and of any other. */
    private static final double PACED_SLACK = 0.2;

    private static final double SLACK = 0.03;

    /** The typical gain is taken off each reading's, so that it matters little which block a reading falls in. */
    private record Standard(double outlierLogDensity, double typicalGain, double weight, int count) {}

    private final Map<Series, Standard> standards = new LinkedHashMap<>();

    /** The runs set what an outlier is. */
    Likelihood(List<FilterRun> reference) {
        double seconds = reference.stream().mapToDouble(each -> each.seconds).sum();
        reference.stream()
                .flatMap(each -> each.innovations.stream())
                .collect(Collectors.groupingBy(Innovation::series, LinkedHashMap::new, Collectors.toList()))
                .forEach((series, own) -> {
                    double outlier = Math.log(OUTLIER_SHARE)
                            - quantile(
                                            own,
                                            each -> each.logDeterminant()
                                                    + each.rows()
                                                            * Math.log(OUTLIER_VARIANCE
                                                                    * Math.max(1, each.nis() / each.rows())),
                                            0.75)
                                    / 2;
                    double apartS = series.channel().sharedErrorS();
                    standards.put(
                            series,
                            new Standard(
                                    outlier,
                                    quantile(own, each -> gain(each, outlier), 0.5),
                                    apartS > 0 ? Math.min(1, seconds / apartS / own.size()) : 1,
                                    own.size()));
                });
    }

    private static double quantile(List<Innovation> innovations, ToDoubleFunction<Innovation> figure, double share) {
        return innovations.stream().mapToDouble(figure).sorted().toArray()[(int) (share * innovations.size())];
    }

    /** For each block of each drive in turn. */
    double[] of(List<FilterRun> runs) {
        double[] scores = new double[runs.size() * BLOCKS_PER_DRIVE];
        Map<Series, Integer> counts = new HashMap<>();
        for (int drive = 0; drive < runs.size(); drive++) {
            for (Innovation each : runs.get(drive).innovations) {
                Standard standard = standards.get(each.series());
                if (standard != null) {
                    counts.merge(each.series(), 1, Integer::sum);
                    scores[
                                    drive * BLOCKS_PER_DRIVE
                                            + Math.min(
                                                    BLOCKS_PER_DRIVE - 1, (int) (each.share() * BLOCKS_PER_DRIVE))] +=
                            standard.weight
                                    * (gain(each, standard.outlierLogDensity) - standard.typicalGain - burst(each));
                }
            }
        }
        standards.forEach((series, standard) -> {
            double lost = Math.max(
                    0,
                    standard.count * (1 - (series.channel().paced() ? PACED_SLACK : SLACK))
                            - 2
                            - counts.getOrDefault(series, 0));
            Arrays.setAll(
                    scores, block -> scores[block] - standard.weight * standard.typicalGain * lost / scores.length);
        });
        return scores;
    }

    /** Over calling it an outlier. */
    private static double gain(Innovation each, double outlierLogDensity) {
        double peak = -each.logDeterminant() / 2 - outlierLogDensity;
        return -new RobustLoss.ContaminatedGaussian(each.rows(), WILD_SHARE, WILD_VARIANCE, peak).cost(each.nis()) / 2;
    }

    /** A gate deals with one wild reading. Three in a row are an error that the site file ought to have allowed for. */
    private static double burst(Innovation each) {
        double usual = Math.sqrt(each.rows() + 2 * Math.sqrt(2.0 * each.rows()));
        double least = Math.min(each.nis(), Math.min(each.nisBefore(), each.nisTwoBefore()));
        return BURST_COST * Math.max(0, Math.min(MAX_BURST_SIGMAS, Math.sqrt(least)) - usual);
    }
}
