package org.lodestream.aid.range;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.geometry.Vector3;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** A sample of a robot's ranges from all along its recent way. An epoch holds one range to each anchor, from nearly one place. */
final class RangeEpochs implements Stored {
    private static final int MAX_RANGES = 120;
    private static final double EPOCH_S = 1.5;

    /** Epochs lie this share of a range apart, so that the anchors are seen from new directions. */
    private static final double SPACING_SHARE = 0.2;

    private static final int EPOCHS_PER_CHECK = 4;

    /** The tag's place is the filter's, and may be off. */
    record Entry(int epoch, int anchorId, double rangeM, double sigmaM, Vector3 tagM) {
        static final Codec<Entry> CODEC = new Codec<>(
                () -> new Entry(0, 0, 0, 0, Vector3.ZERO),
                (io, entry) -> new Entry(
                        io.field(entry.epoch),
                        io.field(entry.anchorId),
                        io.field(entry.rangeM),
                        io.field(entry.sigmaM),
                        io.field(entry.tagM, Vector3.CODEC)));
    }

    /** Oldest first. */
    final List<Entry> entries = new ArrayList<>();

    private int epoch;
    private double openedAtS;
    private double nextAtM;
    private int checkedEpoch;

    /** Whether a range that comes now belongs in the sample. */
    boolean wants(int anchorId, double rangeM, double nowS, double travelM) {
        if (nowS - openedAtS > EPOCH_S) {
            if (travelM < nextAtM) {
                return false;
            }
            epoch++;
            openedAtS = nowS;
            nextAtM = travelM + SPACING_SHARE * rangeM;
        }
        return entries.stream().noneMatch(entry -> entry.epoch == epoch && entry.anchorId == anchorId);
    }

    void add(int anchorId, double rangeM, double sigmaM, Vector3 tagM) {
        entries.add(new Entry(epoch, anchorId, rangeM, sigmaM, tagM));
        if (entries.size() > MAX_RANGES) {
            int oldest = entries.get(0).epoch;
            entries.removeIf(entry -> entry.epoch == oldest);
        }
    }

    boolean isNearlyFull() {
        return 3 * entries.size() > 2 * MAX_RANGES;
    }

    /** True once for every few epochs. */
    boolean takeTurn() {
        boolean due = epoch - checkedEpoch >= EPOCHS_PER_CHECK;
        checkedEpoch = due ? epoch : checkedEpoch;
        return due;
    }

    @Override
    public void transfer(StateIo io) {
        io.list(entries, Entry.CODEC);
        epoch = io.field(epoch);
        openedAtS = io.field(openedAtS);
        nextAtM = io.field(nextAtM);
        checkedEpoch = io.field(checkedEpoch);
    }
}
