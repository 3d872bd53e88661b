package org.lodestream.stage.odometry;

import org.lodestream.site.Profile;

/** Decides whether a robot's latest rates are those of a robot that stands. */
final class Rest {
    static final double STILL_MPS = 0.001;

    private static final double STILL_RADPS = 0.005;
    private static final double MAX_DITHER_MPS = 0.03;
    private static final double MAX_DITHER_RADPS = 0.1;
    /** What a resting gyro may read beyond its bias. */
    private static final double GYRO_JITTER_RADPS = 0.02;

    private static final int FORWARD = 0;
    private static final int SIDEWAYS = 1;
    private static final int TURN = 2;

    private Rest() {}

    /** Call it after each drive reading. */
    static void note(DeadReckoningState state) {
        state.zeroRates[FORWARD].read(state.speedMps.value(), MAX_DITHER_MPS);
        state.zeroRates[SIDEWAYS].read(state.sidewaysMps(), MAX_DITHER_MPS);
        state.zeroRates[TURN].read(state.wheelTurnRadps.value(), MAX_DITHER_RADPS);
    }

    static boolean holds(DeadReckoningState state, Profile profile) {
        return state.unseenSpeedMps <= STILL_MPS
                && (state.totals == null || state.totals.restsAt(state.timeUs) || state.zeroRates[FORWARD].swings())
                && wheelsRest(state)
                && Math.abs(state.gyroRadps.value()) <= 4 * profile.gyro().biasSigmaRadps() + GYRO_JITTER_RADPS;
    }

    /** The speed over the ground, with dither taken for none. */
    static double groundMps(DeadReckoningState state) {
        return wheelsRest(state) ? 0 : state.groundMps();
    }

    private static boolean wheelsRest(DeadReckoningState state) {
        return (Math.abs(state.speedMps.value()) <= STILL_MPS || state.zeroRates[FORWARD].swings())
                && (Math.abs(state.sidewaysMps()) <= STILL_MPS || state.zeroRates[SIDEWAYS].swings())
                && (Math.abs(state.wheelTurnRadps.value()) <= STILL_RADPS || state.zeroRates[TURN].swings());
    }
}
