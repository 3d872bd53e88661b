package org.lodestream.posefix;

import java.util.Set;
import org.lodestream.filter.Aid;
import org.lodestream.filter.Anchor;
import org.lodestream.filter.Belief;
import org.lodestream.filter.Gate;
import org.lodestream.filter.Measurement;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Event;
import org.lodestream.records.Outcome;
import org.lodestream.records.Sample;
import org.lodestream.records.Sensor;
import org.lodestream.records.Status;
import org.lodestream.records.Text;
import org.lodestream.site.Profile;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Tick;

/** Places a robot by its first fix, fuses later ones, and moves it to a far one only when nothing holds it back. */
public final class PoseFixAid implements Aid<PoseFixAid.Memory> {
    private static final String SOURCE = "pose_fix";

    /** Fixes closer in time than this are a stream, in which one that disagrees is taken for an outlier. */
    private static final double STREAM_S = 5;

    private static final int GATED_TO_RECOVER = 3;

    public static final class Memory {
        double sinceFusedS;
        int gatedInARow;
    }

    private final Gate gate;

    public PoseFixAid(Profile profile) {
        gate = new Gate(profile.poseFix().gateProbability());
    }

    @Override
    public Set<Sensor> sensors() {
        return Set.of(Sensor.FIX);
    }

    @Override
    public void step(Memory memory, Tick tick, Belief belief, Robot robot) {
        // A gap ends any stream.
        memory.sinceFusedS += tick.increment().startsSegment() ? STREAM_S : tick.increment().dtS;
        for (Sample sample : tick.samples()) {
            if (sample.sensor() == Sensor.FIX) {
                Outcome outcome =
                        apply(memory, PoseFix.of(sample, robot.profile().poseFix()), tick, belief, robot);
                if (outcome == Outcome.FUSED) {
                    memory.sinceFusedS = 0;
                    memory.gatedInARow = 0;
                    belief.agree(SOURCE);
                }
                robot.out().outcome(SOURCE, outcome);
            }
        }
    }

    private Outcome apply(Memory memory, PoseFix fix, Tick tick, Belief belief, Robot robot) {
        if (belief.placed() && belief.status() != Status.LOST) {
            double offM = Math.hypot(
                    fix.xM() - belief.positionM().x(),
                    fix.yM() - belief.positionM().y());
            if (belief.filter().update(fix.measure(belief), gate) == Outcome.FUSED) {
                fuseHeight(fix, belief);
                return Outcome.FUSED;
            }
            memory.gatedInARow++;
            boolean held = belief.heldByAnother(SOURCE);
            boolean outlier = memory.sinceFusedS < STREAM_S && memory.gatedInARow < GATED_TO_RECOVER;
            if (held || outlier) {
                if (memory.gatedInARow == 1 || memory.sinceFusedS >= STREAM_S) {
                    robot.event(
                            tick.timeUs(),
                            Event.Type.FIX_GATED,
                            Text.format(
                                    "a pose fix %.2f m away was refused, as %s",
                                    offM,
                                    held
                                            ? "another aid still agrees with the pose"
                                            : "the fixes before it agree with the pose"));
                    memory.sinceFusedS = 0;
                }
                return Outcome.GATED;
            }
            robot.event(tick.timeUs(), Event.Type.RELOCATED, Text.format("moved %.2f m by a pose fix", offM));
        }
        double varianceM2 = fix.sigmaM() * fix.sigmaM();
        Double yawRad = fix.yawRad();
        if (yawRad == null) {
            belief.placeByMotion(new Anchor(fix.xM(), fix.yM(), varianceM2, tick.increment()), tick.increment());
        } else {
            belief.place(fix.xM(), fix.yM(), varianceM2, yawRad, fix.yawSigmaRad() * fix.yawSigmaRad());
        }
        Double zM = fix.zM();
        if (zM != null) {
            belief.placeHeight(zM, varianceM2);
        }
        return Outcome.FUSED;
    }

    /** A fix that is right in the plane is believed about the height too. */
    private void fuseHeight(PoseFix fix, Belief belief) {
        Double zM = fix.zM();
        if (zM != null && belief.hasHeight()) {
            double varianceM2 = fix.sigmaM() * fix.sigmaM();
            Measurement height = belief.filter()
                    .measurement(1)
                    .row(0, zM - belief.positionM().z(), varianceM2)
                    .byPosition(0, Vector3.UP);
            if (belief.filter().update(height, gate) != Outcome.FUSED) {
                belief.placeHeight(zM, varianceM2);
            }
        }
    }
}
