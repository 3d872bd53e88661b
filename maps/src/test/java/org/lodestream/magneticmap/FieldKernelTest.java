package org.lodestream.magneticmap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FieldKernelTest {
    private static final double LENGTH_M = 0.8;
    private static final double STEP_M = 1e-5;

    private static FieldKernel.Covariance at(double dxM, double dyM) {
        return FieldKernel.between(LENGTH_M, dxM, dyM);
    }

    @Test
    void aPlaceHasTheFieldsOwnVarianceOnEachAxis() {
        assertThat(at(0, 0).isotropic()).isEqualTo(1);
        assertThat(Math.abs(at(0, 0).xx()) + Math.abs(at(0, 0).xy()) + Math.abs(at(0, 0).yy()))
                .isZero();
        assertThat(at(3 * LENGTH_M, 0).isotropic()).isCloseTo(1.0 / 8, within(1e-12));
    }

    @ParameterizedTest
    @CsvSource({"0.3, 0.5", "-1.1, 0.2", "2, -1.5"})
    void theHorizontalFieldHasNoCurl(double xM, double yM) {
        FieldKernel.Covariance east = at(xM + STEP_M, yM);
        FieldKernel.Covariance west = at(xM - STEP_M, yM);
        FieldKernel.Covariance north = at(xM, yM + STEP_M);
        FieldKernel.Covariance south = at(xM, yM - STEP_M);
        assertThat(north.isotropic() + north.xx() - south.isotropic() - south.xx())
                .isCloseTo(east.xy() - west.xy(), within(1e-12));
        assertThat(east.isotropic() + east.yy() - west.isotropic() - west.yy())
                .isCloseTo(north.xy() - south.xy(), within(1e-12));
    }
}
