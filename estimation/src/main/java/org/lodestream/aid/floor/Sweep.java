package org.lodestream.aid.floor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lodestream.geometry.Pose2;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** The readings since the sensors last came within their linear range, each with where the robot then was. */
final class Sweep implements Stored {
    /** A sensor that has moved less than this has not moved, and its readings are averaged. */
    private static final double STEP_M = 0.001;

    private static final int MAX_SPOTS = 24;
    private static final int MAX_AVERAGED = 20;

    /** The mean voltages at one place, as distances across an NS magnet. NaN for a sensor that is out of use. */
    static final class Spot implements Stored {
        Pose2 odom = new Pose2();
        double[] acrossM = new double[0];
        int readings;

        @Override
        public void transfer(StateIo io) {
            odom = io.field(odom, Pose2.CODEC);
            acrossM = io.field(acrossM);
            readings = io.field(readings);
        }
    }

    /** Oldest first. */
    final List<Spot> spots = new ArrayList<>();

    /** Returns whether the robot is at a new spot. */
    boolean add(Pose2 odom, double[] acrossM, double radiusM) {
        Spot last = spots.isEmpty() ? null : spots.get(spots.size() - 1);
        double movedM = last == null ? STEP_M : reachM(last.odom.to(odom), radiusM);
        if (last != null && movedM < STEP_M) {
            // Only readings at the very same place are averaged; while the robot creeps, the newest stands.
            Spot spot = last;
            if (movedM == 0) {
                spot.readings = Math.min(MAX_AVERAGED, spot.readings + 1);
                Arrays.setAll(spot.acrossM, i -> spot.acrossM[i] + (acrossM[i] - spot.acrossM[i]) / spot.readings);
                return false;
            }
            if (spots.size() > 1 && reachM(spots.get(spots.size() - 2).odom.to(last.odom), radiusM) < STEP_M) {
                spots.remove(spots.size() - 1);
            }
        }
        Spot spot = new Spot();
        spot.odom = odom;
        spot.acrossM = acrossM;
        spot.readings = 1;
        spots.add(spot);
        if (spots.size() > MAX_SPOTS) {
            spots.remove(0);
        }
        return true;
    }

    Pose2 end() {
        return spots.get(spots.size() - 1).odom;
    }

    /** The most that a move shifts any sensor. */
    static double reachM(Pose2 move, double radiusM) {
        return move.lengthM() + radiusM * Math.abs(move.yawRad());
    }

    @Override
    public void transfer(StateIo io) {
        io.list(spots, Codec.of(Spot::new));
    }
}
