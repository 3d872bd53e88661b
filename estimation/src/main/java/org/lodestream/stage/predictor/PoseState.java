package org.lodestream.stage.predictor;

import org.jspecify.annotations.Nullable;
import org.lodestream.stage.Rewindable;
import org.lodestream.stage.fusion.FusionState;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** What the last stage keeps of one robot: the filter, and with current timing the predictor that runs ahead of it. */
public final class PoseState implements Stored {
    final Rewindable<FusionState> fusion = new Rewindable<>(new FusionState());

    @Nullable
    Prediction prediction;

    @Override
    public void transfer(StateIo io) {
        fusion.transfer(io);
        prediction = io.version() >= 3 ? io.optional(prediction, Codec.of(Prediction::new)) : null;
    }
}
