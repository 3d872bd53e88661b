package org.lodestream.stage.window.search;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.lodestream.geometry.Vector3;
import org.lodestream.magneticmap.FieldReading;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.testing.Floor;

class StretchIndexTest {
    @Test
    void theIndexLeadsToAStraightDriveInAnyDirectionWhateverItsBias() {
        MagneticMap map = Floor.MAP;
        FastSearch search = new FastSearch(map);
        Random random = new Random(4);
        FieldReading field = new FieldReading();
        int found = 0;
        for (int tried = 0; tried < 100; ) {
            Vector3 middleM = new Vector3(random.nextDouble(24), random.nextDouble(8), 0);
            double headingRad = random.nextDouble(2 * Math.PI);
            Vector3 biasUt = new Vector3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).times(15);
            List<QueryPath.Point> path = new ArrayList<>();
            for (int i = -8; i <= 8; i++) {
                Vector3 atM = middleM.plus(new Vector3(i / 4.0, 0, 0).yawed(headingRad));
                if (map.read(atM.x(), atM.y(), field)) {
                    Vector3 noiseUt =
                            new Vector3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian()).times(0.3);
                    path.add(new QueryPath.Point(
                            i / 4.0,
                            0,
                            0,
                            new Vector3(field.valueUt(0), field.valueUt(1), field.valueUt(2))
                                    .yawed(-headingRad)
                                    .plus(biasUt)
                                    .plus(noiseUt)));
                }
            }
            if (path.size() == 17) {
                tried++;
                List<Candidate> places =
                        search.lookUp(new QueryPath(path, 0.001, 8, QueryPath.Region.EVERYWHERE), path);
                found += places.stream()
                                .anyMatch(place -> Math.hypot(
                                                map.grid().xM(place.column()) - middleM.x(),
                                                map.grid().yM(place.row()) - middleM.y())
                                        < 0.5)
                        ? 1
                        : 0;
            }
        }
        assertThat(found).isGreaterThanOrEqualTo(95);
    }

    @Test
    void aPathWithNoStraightStretchCannotBeLookedUp() {
        List<QueryPath.Point> circle = IntStream.range(0, 24)
                .mapToObj(i -> new QueryPath.Point(Math.sin(i / 4.0), -Math.cos(i / 4.0), i / 4.0, Vector3.UP))
                .toList();

        assertThat(new FastSearch(Floor.MAP)
                        .lookUp(new QueryPath(circle, 0.001, 8, QueryPath.Region.EVERYWHERE), circle))
                .isNull();
    }
}
