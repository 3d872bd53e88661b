package org.lodestream.fusion;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.apache.avro.reflect.AvroDefault;
import org.jspecify.annotations.Nullable;
import org.lodestream.attitude.CompassAid;
import org.lodestream.attitude.InclinometerAid;
import org.lodestream.avro.ListOf;
import org.lodestream.filter.Audit;
import org.lodestream.filter.BeliefState;
import org.lodestream.filter.FilterState;
import org.lodestream.filter.Tape;
import org.lodestream.floor.FloorAid;
import org.lodestream.gnss.GnssAid;
import org.lodestream.inertial.Levelling;
import org.lodestream.integrity.ArbiterState;
import org.lodestream.integrity.SensorKit;
import org.lodestream.magnetic.MagneticAid;
import org.lodestream.marker.MarkerAid;
import org.lodestream.marker.PaperMarkerAid;
import org.lodestream.posefix.PoseFixAid;
import org.lodestream.records.Listener;
import org.lodestream.records.Status;
import org.lodestream.records.Tally;
import org.lodestream.site.Profile;
import org.lodestream.wheeled.AccelerometerSlope;
import org.lodestream.wheeled.StandingStill;
import org.lodestream.wheeled.TurnWatch;
import org.lodestream.wheeled.WheelTurn;

/** One robot's belief, what each aid remembers, and where its output has got to. */
public final class FusionState {
    BeliefState belief = new BeliefState();
    WheelTurn.Memory wheelTurn = new WheelTurn.Memory();
    StandingStill.Memory standingStill = new StandingStill.Memory();
    PoseFixAid.Memory poseFix = new PoseFixAid.Memory();
    MagneticAid.Memory magnetic = new MagneticAid.Memory();

    GnssAid.Memory gnss = new GnssAid.Memory();

    AccelerometerSlope.Memory accelerometer = new AccelerometerSlope.Memory();

    Levelling.Memory levelling = new Levelling.Memory();
    MarkerAid.Memory marker = new MarkerAid.Memory();
    PaperMarkerAid.Memory paperMarker = new PaperMarkerAid.Memory();

    FloorAid.Memory floor = new FloorAid.Memory();

    /** One for each registered sensor that the robot has used. */
    @ListOf(KitMemories.class)
    @AvroDefault("[]")
    private List<Object> memories = new ArrayList<>();

    /** Where the first release kept these two. They move to the list when it is next read. */
    private CompassAid.@Nullable Memory compass;

    private InclinometerAid.@Nullable Memory inclinometer;

    Status status = Status.INITIALIZING;
    long sequence;
    int poseSegment = -1;
    long poseDueUs;

    /** The model that the filter's states belong to, which a new site file may change. */
    Profile.@Nullable Model model;

    private @Nullable Tally tally;
    private @Nullable ArbiterState arbiter;
    private TurnWatch.@Nullable Memory turnWatch;

    /** The classes that the list of memories may hold. */
    public static final class KitMemories implements Supplier<List<Class<?>>> {
        @Override
        public List<Class<?>> get() {
            return SensorKit.all().stream().<Class<?>>map(SensorKit::memoryType).toList();
        }
    }

    <M> M memory(Class<M> type, Supplier<M> fresh) {
        if (compass != null && inclinometer != null) {
            Collections.addAll(memories, compass, inclinometer);
            compass = null;
            inclinometer = null;
        }
        for (Object memory : memories) {
            if (type.isInstance(memory)) {
                return type.cast(memory);
            }
        }
        M memory = fresh.get();
        memories.add(memory);
        return memory;
    }

    ArbiterState arbiter() {
        if (arbiter == null) {
            arbiter = ArbiterState.after(belief);
        }
        return arbiter;
    }

    TurnWatch.Memory turnWatch() {
        if (turnWatch == null) {
            turnWatch = new TurnWatch.Memory();
        }
        return turnWatch;
    }

    /** The outcomes since the last pose. */
    Tally tally() {
        if (tally == null) {
            tally = new Tally();
        }
        return tally;
    }

    public void reportTo(Audit audit) {
        belief.filterState().reportTo(audit);
    }

    public void recordOn(Tape tape) {
        belief.filterState().recordOn(tape);
    }

    /** Drops the filter, and the memories that point into it. */
    void forgetFilter(Listener out) {
        FilterState old = belief.filterState();
        belief = new BeliefState();
        old.handTapeTo(belief.filterState(), out);
        arbiter = null;
        turnWatch = null;
        marker = new MarkerAid.Memory();
        levelling = new Levelling.Memory();
        memories = new ArrayList<>();
        compass = null;
        inclinometer = null;
        magnetic = new MagneticAid.Memory();
    }
}
