package org.lodestream.stage.window.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.lodestream.geometry.Vector3;
import org.lodestream.magneticmap.FieldReading;
import org.lodestream.magneticmap.Grid;
import org.lodestream.magneticmap.MagneticMap;

class FastSearchTest {
    /** A smooth random field with holes in its survey. */
    private static MagneticMap randomMap(Random random, int maxColumns) {
        Grid grid = new Grid(
                random.nextGaussian(),
                random.nextGaussian(),
                random.nextDouble(0.1, 0.4),
                random.nextInt(20, maxColumns),
                random.nextInt(20, 45));
        double[] waves = random.doubles(12, -2, 2).toArray();
        double holeShare = random.nextDouble(0.3);
        float[] valuesUt = new float[grid.nodes() * MagneticMap.CHANNELS];
        for (int node = 0; node < grid.nodes(); node++) {
            double xM = grid.xM(node % grid.columns());
            double yM = grid.yM(node / grid.columns());
            for (int axis = 0; axis < 3; axis++) {
                valuesUt[node * MagneticMap.CHANNELS + axis] = (float) (20 * axis
                        + 6 * Math.sin(waves[axis] * xM + waves[3 + axis] * yM)
                        + 4 * Math.cos(waves[6 + axis] * xM + waves[9 + axis] * yM));
            }
            valuesUt[node * MagneticMap.CHANNELS + MagneticMap.SIGMA_VERTICAL] =
                    Math.sin(xM) * Math.sin(yM) > 1 - 2 * holeShare ? 0 : 1;
        }
        return new MagneticMap(grid, 1, valuesUt);
    }
    /** A wandering path, whose readings are the map's with a bias and anything from little noise to nothing but. */
    private static QueryPath randomProbe(Random random, MagneticMap map) {
        Vector3 originM = new Vector3(
                map.grid().xM(map.grid().columns() / 2),
                map.grid().yM(map.grid().rows() / 2),
                0);
        double headingRad = random.nextDouble(2 * Math.PI);
        double noiseUt = Math.pow(10, random.nextDouble(-1, 1.5));
        List<QueryPath.Point> points = new ArrayList<>();
        FieldReading field = new FieldReading();
        Vector3 atM = Vector3.ZERO;
        double yawRad = 0;
        for (int left = random.nextInt(4, 33); left > 0; left--) {
            Vector3 siteM = originM.plus(atM.yawed(headingRad));
            map.read(siteM.x(), siteM.y(), field);
            Vector3 errorUt = new Vector3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian())
                    .times(noiseUt)
                    .plus(new Vector3(10, -15, 5));
            points.add(new QueryPath.Point(
                    atM.x(),
                    atM.y(),
                    yawRad,
                    new Vector3(field.valueUt(0), field.valueUt(1), field.valueUt(2))
                            .yawed(-headingRad - yawRad)
                            .plus(errorUt)));
            yawRad += 0.4 * random.nextGaussian();
            atM = atM.plus(new Vector3(0.17, 0, 0).yawed(yawRad));
        }
        return new QueryPath(
                points,
                Math.pow(10, random.nextDouble(-2, 1)),
                random.nextDouble(2, 40),
                random.nextInt(3) == 0
                        ? new QueryPath.Region(originM.x(), originM.y(), 2)
                        : QueryPath.Region.EVERYWHERE);
    }

    @Test
    void itReturnsTheCandidatesOfTheExhaustiveScan() {
        Random random = new Random(8);
        int placed = 0;
        for (int check = 0; check < 60; check++) {
            MagneticMap map = randomMap(random, check % 6 == 0 ? 200 : 45);
            QueryPath query = randomProbe(random, map);
            List<Candidate> scanned = ExhaustiveScan.search(map, query);
            placed += scanned.isEmpty() ? 0 : 1;
            assertThat(new FastSearch(map).search(query))
                    .as("check %d", check)
                    .usingElementComparator(Comparator.comparingInt(Candidate::column)
                            .thenComparingInt(Candidate::row)
                            .thenComparingInt(Candidate::heading)
                            .thenComparing((a, b) -> Math.abs(a.scoreUt2() - b.scoreUt2()) < 1e-6 ? 0 : 1))
                    .containsExactlyElementsOf(scanned);
        }
        // A long query fits nowhere on a small map, and both must then find nothing.
        assertThat(placed).isBetween(55, 59);
    }
}
