package org.lodestream.magnetic;

import java.util.ArrayList;
import java.util.List;
import org.apache.avro.reflect.AvroDefault;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Outcome;

/** One robot's recent path, and how it is thought to lie on the map. */
public final class WindowState {
    /** Oldest first. */
    List<Waypoint> points = new ArrayList<>();

    /** The step since the newest point. */
    Waypoint step = new Waypoint();

    boolean hasGyro;
    int pointsSinceMatch;
    int pointsSinceLearning;

    /** The hypothesis being followed, at the newest point. */
    @Nullable
    Hypothesis followed;

    /** The bend and bias learned from points that have left the window: the prior for those in it. */
    @Nullable
    Hypothesis learned;

    /** How many of the newest points the followed hypothesis has failed to explain. */
    int unexplainedPoints;

    /** The best place of the last search, which later ones must find again. */
    @Nullable
    Hypothesis contender;

    /** The next best places of that search. */
    @AvroDefault("[]")
    List<Hypothesis> rivals = new ArrayList<>();

    /** The leads by which the contender has won searches in a row, summed. */
    double contenderCredit;

    /** Scans of the maps since the robot was last followed. */
    int failedSearches;

    @AvroDefault("0")
    int roundsSinceScan;

    /** While the robot waits for a scan, how many of the newest points it is for, and otherwise 0. */
    @AvroDefault("0")
    int awaitedPoints;

    /** How the followed hypothesis fared in that round. */
    @Nullable
    Outcome awaitedOutcome;

    /** How many more points a hypothesis that came from a pose fix must explain to stand on its own. */
    @AvroDefault("0")
    int pointsToProve;

    /** For how long the field has changed since the drive last reported motion. */
    @AvroDefault("0")
    double stirredS;

    /** A satellite fix has come since the last search. */
    boolean underOpenSky;

    /** A position without a heading narrows the search to a square, which grows as the robot drives. 0 for none. */
    double hintHalfWidthM;

    double hintXM;
    double hintYM;

    /** Whether the robot's next tick cannot be passed on before a {@link Search} has been answered. */
    public boolean isWaiting() {
        return awaitedPoints > 0;
    }

    void forgetContenders() {
        contender = null;
        rivals = new ArrayList<>();
        contenderCredit = 0;
    }
}
