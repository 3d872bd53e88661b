package org.lodestream.integrity;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Why one robot's pose should be believed, and why it should not. */
public final class ArbiterState implements Stored {
    final SensorHealth health = new SensorHealth();
    final List<AidStatus> aids = new ArrayList<>();
    final UnmodelledMotion unmodelled = new UnmodelledMotion();

    /** For how long sources have agreed with the pose, up to the time that it takes to overrule any. */
    double supportS;

    double agreedAtS;
    /** The filter has lost the robot, and no source has agreed with it since. Driving back may shrink the ellipse, but finds nothing. */
    boolean lost;
    /** How far beyond its sigma the robot could have got since a source last agreed. */
    double slackM;

    double relocatedAtS = Double.NEGATIVE_INFINITY;

    AidStatus statusOf(HealthSource source) {
        for (AidStatus aid : aids) {
            if (aid.source == source) {
                return aid;
            }
        }
        AidStatus first = new AidStatus(source);
        aids.add(first);
        return first;
    }

    @Override
    public void transfer(StateIo io) {
        health.transfer(io);
        io.list(aids, Codec.of(() -> new AidStatus(HealthSource.DRIVE)));
        unmodelled.transfer(io);
        supportS = io.field(supportS);
        agreedAtS = io.field(agreedAtS);
        lost = io.field(lost);
        slackM = io.field(slackM);
        relocatedAtS = io.field(relocatedAtS);
    }
}
