package org.lodestream.stage;

import org.lodestream.state.Codec;

/**
 * What ordering tells the later stages to do at one tick, with current timing. An epoch is the ticks from one snapshot to the next.
 *
 * @param rewoundEpochs before the tick, the stage goes back to the start of so many epochs, which are then run again
 * @param beginsEpoch the stage then takes a snapshot
 * @param keptEpochs if above 0, the stage then keeps only so many snapshots
 * @param repeated the stage has had all the tick's readings before
 * @param endsBlock the predictor starts from the estimate after this tick
 */
public record Cue(
        boolean current, int rewoundEpochs, boolean beginsEpoch, int keptEpochs, boolean repeated, boolean endsBlock) {
    public static final Cue SETTLED = new Cue(false, 0, false, 0, false, false);
    public static final Cue PLAIN = new Cue(true, 0, false, 0, false, false);
    public static final Cue REPEATED = new Cue(true, 0, false, 0, true, false);

    static final Codec<Cue> CODEC = new Codec<>(
            () -> SETTLED,
            (io, cue) -> io.field(cue.current)
                    ? new Cue(
                            true,
                            io.field(cue.rewoundEpochs),
                            io.field(cue.beginsEpoch),
                            io.field(cue.keptEpochs),
                            io.field(cue.repeated),
                            io.field(cue.endsBlock))
                    : SETTLED);

    public Cue withEpochs(int rewound, boolean begins, int kept) {
        return new Cue(current, rewound, begins, kept, repeated, endsBlock);
    }

    public Cue endingBlock() {
        return new Cue(current, rewoundEpochs, beginsEpoch, keptEpochs, repeated, true);
    }
}
