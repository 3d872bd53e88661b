package org.lodestream.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.lodestream.records.TrackPoint;

class HeadingsTest {
    /** Round a circle of 5 m, a tenth of a radian at a time. The stated yaw is the true one, scaled and shifted. */
    private static List<TrackPoint> circle(int points, double scale, double offset) {
        return IntStream.range(0, points)
                .mapToObj(i ->
                        new TrackPoint(i, 5 * Math.sin(i / 10.0), -5 * Math.cos(i / 10.0), scale * i / 10 + offset))
                .toList();
    }

    @Test
    void degreesAreToldFromRadiansThatCountOnPastAWholeTurn() {
        assertThat(Headings.areDegrees(circle(200, Math.toDegrees(1), 0))).isTrue();
        assertThat(Headings.areDegrees(circle(200, 1, 0))).isFalse();
    }

    @ParameterizedTest
    @CsvSource({"200, 1, 0, true", "200, 1, 3.14, true", "200, -1, 0, false", "200, 1, 1.57, false", "8, 1, 1.57, true"
    })
    void aYawFollowsThePathForwardOrInReverseUnlessALongPathShowsOtherwise(
            int points, double scale, double offsetRad, boolean follows) {
        assertThat(Headings.followTravel(circle(points, scale, offsetRad))).isEqualTo(follows);
    }
}
