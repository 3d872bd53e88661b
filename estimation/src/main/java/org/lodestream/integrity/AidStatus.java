package org.lodestream.integrity;

import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Anchor;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** What one source of position has lately said of the pose. */
final class AidStatus implements Stored {
    HealthSource source;

    /** The travel and the time at which it last confirmed the pose. */
    double confirmedAtM = Double.NEGATIVE_INFINITY;

    double confirmedAtS = Double.NEGATIVE_INFINITY;

    /** Tests in a row that the pose has failed, when the first came, and whether the robot could have got there. */
    int refusals;

    double disputedFromS;
    double refusedAtS;
    boolean reachable;
    /** How far off it says the pose is. Zero for a source that can only say that it does not fit. */
    double offM;
    /** The way driven while the pose did not fit, less the way driven while it did. */
    double refusedM;
    /** The same, but forgiven faster. */
    double misfitM;

    double triedAtM;

    /** The case for the place that it offers, the first position of that case, and its latest offer. */
    double weight;

    @Nullable
    Anchor rival;

    double offeredAtS = Double.NEGATIVE_INFINITY;
    double offEastM;
    double offNorthM;
    double offVarianceM2;

    AidStatus(HealthSource source) {
        this.source = source;
    }

    /** One refusal is an outlier. */
    boolean disputes() {
        return refusals >= 2;
    }

    void dropCase() {
        refusals = 0;
        weight = 0;
        rival = null;
        offeredAtS = Double.NEGATIVE_INFINITY;
    }

    void forget() {
        dropCase();
        refusedM = 0;
        misfitM = 0;
        confirmedAtM = Double.NEGATIVE_INFINITY;
    }

    @Override
    public void transfer(StateIo io) {
        source = io.field(source, HealthSource.CODEC);
        confirmedAtM = io.field(confirmedAtM);
        confirmedAtS = io.field(confirmedAtS);
        refusals = io.field(refusals);
        disputedFromS = io.field(disputedFromS);
        refusedAtS = io.field(refusedAtS);
        reachable = io.field(reachable);
        offM = io.field(offM);
        refusedM = io.field(refusedM);
        misfitM = io.field(misfitM);
        triedAtM = io.field(triedAtM);
        weight = io.field(weight);
        rival = io.optional(rival, Anchor.CODEC);
        offeredAtS = io.field(offeredAtS);
        offEastM = io.field(offEastM);
        offNorthM = io.field(offNorthM);
        offVarianceM2 = io.field(offVarianceM2);
    }
}
