package org.lodestream.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RotationsTest {
    @Test
    void aQuarterTurnAboutZTakesXToY() {
        assertThat(Rotations.toMatrix(Vector3.UP.times(Math.PI / 2))
                        .column(0)
                        .minus(new Vector3(0, 1, 0))
                        .norm())
                .isLessThan(1e-15);
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-10, 0.3, 2.5, Math.PI - 1e-9})
    void aVectorComesBackFromItsMatrix(double angleRad) {
        Random random = new Random(1);
        for (int trial = 0; trial < 100; trial++) {
            Vector3 axis = new Vector3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
            Vector3 vector = axis.times(angleRad / axis.norm());
            assertThat(Rotations.toVector(Rotations.toMatrix(vector))
                            .minus(vector)
                            .norm())
                    .isLessThan(1e-12);
        }
    }
}
