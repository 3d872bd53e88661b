package org.lodestream.stage.order;

import java.util.Arrays;
import org.lodestream.records.Row;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * A short hash of one row for each half minute of a timeline's last day. It tells a resend that goes back further than
 * {@link Fingerprints} reach from a clock that has been set back. Only rows of the first seconds of each half minute count, which keeps
 * chance matches rare.
 */
final class LongTermFingerprints implements Stored {
    private static final long SLOT_US = 30_000_000;
    private static final long SAMPLED_US = 5_000_000;
    private static final int MAX_SLOTS = 2880;

    /** A resend that goes on for this long after a match meets another. */
    static final long REACH_US = 2 * SLOT_US + SAMPLED_US;

    private long firstSlot;

    /** Two bytes for each slot, which are zero where no row came. */
    private byte[] hashes = new byte[0];

    /** Takes the first row of a slot, and returns when the next begins. */
    long add(Row row) {
        long slot = Math.floorDiv(row.timeUs(), SLOT_US);
        firstSlot = hashes.length == 0 ? slot : firstSlot;
        long fromSlot = Math.max(firstSlot, slot + 1 - MAX_SLOTS);
        int dropped = (int) Math.min(slots(), fromSlot - firstSlot);
        hashes = Arrays.copyOfRange(hashes, 2 * dropped, 2 * (dropped + (int) (slot + 1 - fromSlot)));
        firstSlot = fromSlot;
        if (isSampled(row)) {
            int hash = hashOf(row);
            hashes[hashes.length - 2] = (byte) (hash >> Byte.SIZE);
            hashes[hashes.length - 1] = (byte) hash;
        }
        return (slot + 1) * SLOT_US;
    }

    boolean covers(long timeUs) {
        return timeUs >= firstSlot * SLOT_US && timeUs < (firstSlot + slots()) * SLOT_US;
    }

    boolean has(Row row) {
        return isSampled(row) && hashAt(Math.floorDiv(row.timeUs(), SLOT_US)) == hashOf(row);
    }

    /** Whether rows that have run from one time to the other with no match have yet to pass the next fingerprint, and soon will. */
    boolean isAhead(long fromUs, long toUs) {
        long next = Math.floorDiv(fromUs - 1, SLOT_US) + 1;
        next += hashAt(next) == 0 ? 1 : 0;
        return hashAt(next) != 0 && toUs < next * SLOT_US + SAMPLED_US;
    }

    private int slots() {
        return hashes.length / 2;
    }

    private int hashAt(long slot) {
        if (!covers(slot * SLOT_US)) {
            return 0;
        }
        int at = 2 * (int) (slot - firstSlot);
        return (Byte.toUnsignedInt(hashes[at]) << Byte.SIZE) | Byte.toUnsignedInt(hashes[at + 1]);
    }

    private static boolean isSampled(Row row) {
        return Math.floorMod(row.timeUs(), SLOT_US) < SAMPLED_US;
    }

    /** Never zero. */
    private static int hashOf(Row row) {
        return 1 + Math.floorMod(31 * row.timeUs() + row.samples().hashCode(), 65_521);
    }

    @Override
    public void transfer(StateIo io) {
        firstSlot = io.field(firstSlot);
        hashes = io.field(hashes);
    }
}
