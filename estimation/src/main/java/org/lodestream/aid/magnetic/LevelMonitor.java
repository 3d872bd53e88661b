package org.lodestream.aid.magnetic;

import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Notices that a robot may have changed level, on floors that look so alike that the old one's map still fits. */
final class LevelMonitor implements Stored {
    /** By how much another level's NIS must be lower, in each sample and in sum, to put the level in doubt. */
    private static final double SLACK = 0.3;

    private static final double DOUBT_ABOVE = 4;
    private static final double MAX_LEAD = 30;

    private double otherLead;
    private boolean unconfirmed;

    /** A lift changes the field under a standing robot. So does a forklift, and only a new search tells them apart. */
    void noteFieldChange() {
        unconfirmed = true;
    }

    /** The window has matched on this level, and found no other that fits better. */
    void confirm() {
        unconfirmed = false;
    }

    void compare(double ownNis, double bestOtherNis) {
        otherLead = Math.max(0, Math.min(MAX_LEAD, otherLead + ownNis - bestOtherNis - SLACK));
        unconfirmed |= otherLead > DOUBT_ABOVE;
    }

    boolean doubts() {
        return unconfirmed || otherLead > DOUBT_ABOVE;
    }

    @Override
    public void transfer(StateIo io) {
        otherLead = io.field(otherLead);
        unconfirmed = io.field(unconfirmed);
    }
}
