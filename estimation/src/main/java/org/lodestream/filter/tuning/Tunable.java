package org.lodestream.filter.tuning;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Channel;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.Sensor;
import org.lodestream.sitemaps.Atlas;

/** A model or an aid with values that {@code tune} may fit. */
public interface Tunable {
    /** Copies of the filter go without a sensor for these times, and are then shown it. */
    record Outage(Sensor sensor, List<Double> waitsS, Set<Channel> channels) {}

    /** Adds those of its values that the logs put to the test. */
    void declare(Parameters parameters);

    /** Values are tried from the lowest rank up, so those that are most often far off should have a low one. */
    default int rank() {
        return 50;
    }

    /** Whether it measures distances on the site, against which the motion sensors' scale shows. */
    default boolean showsScale(Set<Channel> heard, Atlas atlas) {
        return false;
    }

    /** For a sensor whose successive readings share their error, given the sensors that a log holds. */
    default @Nullable Outage outage(Set<HealthSource> sources) {
        return null;
    }
}
