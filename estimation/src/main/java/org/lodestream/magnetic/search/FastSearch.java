package org.lodestream.magnetic.search;

import java.util.List;
import org.lodestream.magneticmap.MagneticMap;

/** Gives the answer of {@link ExhaustiveScan} by branch and bound. Immutable, so threads share it. */
public final class FastSearch {
    /** The rivals of a good fit score under this share of what a wholly unsurveyed probe would cost. */
    private static final double HOPED_SHARE = 0.5;

    private final MagneticMap map;
    private final Planes planes;

    public FastSearch(MagneticMap map) {
        this.map = map;
        planes = new Planes(map);
    }

    /** The best places, best first. */
    public List<Candidate> search(Probe probe) {
        // A low cutoff makes a hunt cheap, but only finding the right place would lower it. So that place is first
        // hoped for.
        Hunt hunt = new Hunt(map, planes, probe);
        double hopedUt2 = HOPED_SHARE * probe.points().size() * probe.unsurveyedCostUt2();
        List<Candidate> found = hunt.under(hopedUt2);
        double neededUt2 = found.isEmpty()
                ? Double.MAX_VALUE
                : Shortlist.RIVAL_RATIO * found.get(0).scoreUt2();
        return neededUt2 <= hopedUt2 ? found : hunt.under(neededUt2);
    }
}
