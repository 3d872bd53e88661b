package org.lodestream.stage.predictor;

import org.jspecify.annotations.Nullable;
import org.lodestream.filter.BeliefState;
import org.lodestream.integrity.SetAside;
import org.lodestream.records.Estimates;
import org.lodestream.records.Status;
import org.lodestream.records.Tally;
import org.lodestream.site.Profile;
import org.lodestream.stage.Increment;
import org.lodestream.stage.fusion.PoseSequence;
import org.lodestream.stage.odometry.DeadReckoningState;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** One robot's estimate ahead of the filter, and what has been told of the robot. No late reading takes it back. */
final class Prediction implements Stored {
    private static final Codec<Profile.Model> MODELS = Codec.ofEnum(Profile.Model.class);

    /** Null until a block has given the rest. */
    Profile.@Nullable Model model;

    /** The motion model's states alone. */
    final BeliefState belief = new BeliefState();

    final DeadReckoningState reckoning = new DeadReckoningState();
    Increment step = new Increment();
    long timeUs;

    /** These stay as the last block left them. */
    Status status = Status.INITIALIZING;

    double inflationSigmaM;
    SetAside setAside = SetAside.NONE;
    final Estimates learned = new Estimates();

    /** These wait for the next pose. */
    final Tally tally = new Tally();

    String health = "";

    final PoseSequence sequence = new PoseSequence();
    final HealthEvents healthEvents = new HealthEvents();

    /** Of the last pose. */
    int posedSegment = -1;

    long posedUs;

    @Override
    public void transfer(StateIo io) {
        model = io.optional(model, MODELS);
        belief.transfer(io);
        reckoning.transferMotion(io);
        step.transfer(io);
        timeUs = io.field(timeUs);
        status = io.field(status, Status.CODEC);
        inflationSigmaM = io.field(inflationSigmaM);
        setAside = io.field(setAside, SetAside.CODEC);
        learned.transfer(io);
        tally.transfer(io);
        health = io.field(health);
        sequence.transfer(io);
        healthEvents.transfer(io);
        posedSegment = io.field(posedSegment);
        posedUs = io.field(posedUs);
    }
}
