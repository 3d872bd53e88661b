package org.lodestream.magneticmap;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lodestream.geometry.Vector3;

/**
 * Predicts stretches of the survey from the rest of it. Whole stretches are held out because neighbouring samples
 * share their errors, so that holding out single ones would flatter the map.
 *
 * @param meanErrorUt the mean length of the error vector, by which kernels are compared
 * @param rmsUt for one axis
 * @param horizontalScaleUt turns the root of a process's variance into the error that was really seen
 */
record CrossValidation(double meanErrorUt, double rmsUt, double horizontalScaleUt, double verticalScaleUt) {
    private static final double STRETCH_M = 1;
    private static final int STRETCHES_TO_CHOOSE = 80;
    private static final double[] LENGTH_SCALES_M = {0.2, 0.3, 0.4, 0.5, 0.65, 0.8, 1, 1.3, 1.6, 2, 2.5};
    private static final double[] NOISE_RATIOS = {0.05, 0.08, 0.12, 0.2, 0.35};

    private record Miss(Vector3 errorUt, LocalProcess.Prediction prediction) {}

    /** Chooses the length scale, unless it is given, and then the noise. */
    static LocalProcess.Prior choose(Survey survey, LocalProcess.Prior start, boolean keepLengthScale) {
        double lengthM = keepLengthScale
                ? start.lengthScaleM()
                : best(survey, LENGTH_SCALES_M, m -> new LocalProcess.Prior(m, start.noiseRatio()))
                        .lengthScaleM();
        return best(survey, NOISE_RATIOS, ratio -> new LocalProcess.Prior(lengthM, ratio));
    }

    private static LocalProcess.Prior best(Survey survey, double[] values, DoubleFunction<LocalProcess.Prior> priors) {
        return Arrays.stream(values)
                .mapToObj(priors)
                .map(prior -> Map.entry(prior, of(survey, prior, STRETCHES_TO_CHOOSE).meanErrorUt))
                .min(Map.Entry.comparingByValue())
                .orElseThrow()
                .getKey();
    }

    static CrossValidation of(Survey survey, LocalProcess.Prior prior, int maxStretches) {
        List<List<Survey.Point>> stretches = List.copyOf(survey.points().stream()
                .collect(Collectors.groupingBy(CrossValidation::stretch, TreeMap::new, Collectors.toList()))
                .values());
        int count = Math.min(maxStretches, stretches.size());
        List<Miss> misses = IntStream.range(0, count)
                .parallel()
                .mapToObj(i -> holdOut(survey, prior, stretches.get((int) ((long) i * stretches.size() / count))))
                .flatMap(List::stream)
                .toList();
        return new CrossValidation(
                mean(misses, m -> m.errorUt.norm()),
                Math.sqrt(mean(misses, m -> m.errorUt.dot(m.errorUt) / 3)),
                Math.sqrt(mean(
                        misses,
                        m -> (m.errorUt.x() * m.errorUt.x() + m.errorUt.y() * m.errorUt.y())
                                / 2
                                / m.prediction.horizontalVariance())),
                Math.sqrt(mean(misses, m -> m.errorUt.z() * m.errorUt.z() / m.prediction.verticalVariance())));
    }

    private static List<Miss> holdOut(Survey survey, LocalProcess.Prior prior, List<Survey.Point> held) {
        Survey.Point middle = held.get(held.size() / 2);
        List<Survey.Point> rest = survey.near(middle.xM(), middle.yM(), prior.reachM() + STRETCH_M).stream()
                .filter(point -> stretch(point) != stretch(middle))
                .toList();
        if (rest.isEmpty()) {
            return List.of();
        }
        LocalProcess process = LocalProcess.fit(prior, rest);
        List<Miss> misses = new ArrayList<>();
        for (int i = 0; i < held.size(); i += 2) {
            LocalProcess.Prediction prediction =
                    process.predict(held.get(i).xM(), held.get(i).yM());
            misses.add(new Miss(held.get(i).siteUt().minus(prediction.siteUt()), prediction));
        }
        return misses;
    }

    private static long stretch(Survey.Point point) {
        return (long) (point.travelM() / STRETCH_M);
    }

    private static double mean(List<Miss> misses, ToDoubleFunction<Miss> value) {
        return misses.stream().mapToDouble(value).average().orElse(Double.POSITIVE_INFINITY);
    }
}
