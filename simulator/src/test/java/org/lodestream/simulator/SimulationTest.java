package org.lodestream.simulator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;

class SimulationTest {
    @Test
    void aSeedGivesOneFleetAndEachRobotItsOwnFlaws() {
        List<Drive> fleet = Simulation.warehouse(1).fleet(20, 2);
        assertThat(fleet)
                .isEqualTo(Simulation.warehouse(1).fleet(20, 2))
                .isNotEqualTo(Simulation.warehouse(2).fleet(20, 2));
        assertThat(fleet)
                .map(Drive::hardware)
                .doesNotHaveDuplicates()
                .allMatch(flaws -> flaws.hardIronUt().norm() <= 20)
                .anyMatch(flaws -> flaws.hardIronUt().norm() > 15);
    }

    @Test
    void theFieldHasNoCurl() {
        Warehouse floor = new Warehouse(3, 2, 2);
        double stepM = 1e-4;
        double northByX =
                floor.fieldUt(3 + stepM, 1).y() - floor.fieldUt(3 - stepM, 1).y();
        double eastByY =
                floor.fieldUt(3, 1 + stepM).x() - floor.fieldUt(3, 1 - stepM).x();
        assertThat(northByX).isNotZero().isCloseTo(eastByY, withinPercentage(0.01));
    }
}
