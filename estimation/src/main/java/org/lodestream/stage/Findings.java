package org.lodestream.stage;

import org.lodestream.records.Source;

/** What screening has found of a robot's sensors at one tick. Each int is a set of {@link Source#bit() sources}. */
public final class Findings {
    public int read;
    public int stale;
    public int stuck;
    /** Its noise has grown to many times what it was. */
    public int noisy;
    /** The reading of this tick repeats an old one, and must not be used. */
    public int outdated;
    /** The reading of this tick stepped far further than any before it. */
    public int jumped;

    public double speedJumpMps;
    /** The sigma of the gyro's reading, if it is noisy. */
    public double gyroNoiseRadps;
    /** The field has changed while the drive reported no motion, so the robot may have moved for this long. */
    public double stirredS;
    /** The drive reports rest, and the field is what it was when the robot stopped. */
    public boolean fieldAsAtStop;
    /** How far holding a value between two updates may have put the way and the turn out. */
    public double missedM;

    public double missedRad;
    /** How fast this robot drives when it drives. */
    public double cruiseMps;
    /** For the inertial model, how long it has waited for its first sample. Negative from the tick after that sample. */
    public double beforeImuS = -1;

    public boolean isOutdated(Source source) {
        return (outdated & source.bit()) != 0;
    }

    public boolean isStale(Source source) {
        return (stale & source.bit()) != 0;
    }

    public boolean isStuck(Source source) {
        return (stuck & source.bit()) != 0;
    }

    public boolean isNoisy(Source source) {
        return (noisy & source.bit()) != 0;
    }

    public boolean isOut(Source source) {
        return isStale(source) || isStuck(source);
    }

    public boolean hasJumped(Source source) {
        return (jumped & source.bit()) != 0;
    }
}
