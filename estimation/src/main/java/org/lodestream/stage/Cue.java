package org.lodestream.stage;

import org.lodestream.state.Codec;

/**
 * What ordering tells the later stages to do at one tick, with current timing. An epoch is the ticks from one snapshot to the next.
 *
 * @param rewoundEpochs before the tick, the stage goes back to the start of so many epochs, which are then run again
 * @param keptEpochs above 0 at the first tick of an epoch: the stage takes a snapshot before it, and keeps so many with that one
 * @param repeated the stage has had all the tick's readings before
 * @param endsBlock the predictor starts from the estimate after this tick
 */
public record Cue(boolean current, int rewoundEpochs, int keptEpochs, boolean repeated, boolean endsBlock) {
    public static final Cue SETTLED = new Cue(false, 0, 0, false, false);
    public static final Cue PLAIN = new Cue(true, 0, 0, false, false);

    static final Codec<Cue> CODEC = new Codec<>(
            () -> SETTLED,
            (io, cue) -> io.field(cue.current)
                    ? new Cue(
                            true,
                            io.field(cue.rewoundEpochs),
                            io.field(cue.keptEpochs),
                            io.field(cue.repeated),
                            io.field(cue.endsBlock))
                    : SETTLED);
}
