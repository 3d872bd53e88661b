package org.lodestream.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.lodestream.records.Batch;
import org.lodestream.records.Origin;
import org.lodestream.records.Row;

class RowWindowTest {
    private static final Row FIX =
            Row.untimed().set("fix_x_m", 1).set("fix_y_m", 2).build();

    private final RowWindow window = new RowWindow(10, 20);

    private static Row at(long timeUs) {
        return Row.at(timeUs).set("speed_mps", 1).build();
    }

    private List<Row> select(String robotId, Row... rows) {
        return window.select(new Batch(robotId, List.of(rows), Origin.line("topic", 0)));
    }

    @Test
    void bothEndsAreInside() {
        assertThat(select("a", at(9), at(10), at(20), at(21))).containsExactly(at(10), at(20));
    }

    @Test
    void aFixWithNoTimeGoesOnceWithTheNextReadingOfItsOwnRobot() {
        assertThat(select("a", FIX)).isEmpty();
        assertThat(select("b", at(11))).containsExactly(at(11));
        assertThat(select("a", at(12), at(13))).containsExactly(FIX, at(12), at(13));
    }

    @Test
    void aFixBeforeTheStretchDoesNotPlaceTheRobotInIt() {
        assertThat(select("a", FIX, at(9), at(10))).containsExactly(at(10));
    }
}
