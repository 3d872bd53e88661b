package org.lodestream.aid;

import org.jspecify.annotations.Nullable;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.Atlas;
import org.lodestream.state.Stored;

/**
 * All that the rest of Lodestream knows of an aid. One line of META-INF/services/org.lodestream.site.SiteExtension registers it. A plug-in
 * whose values {@code tune} may fit also implements {@code Tunable}.
 *
 * @param <M> what the aid remembers of one robot
 */
public interface AidPlugin<M extends Stored> extends HealthSource.Owner {
    /** What an aid is made for. The model may differ from the profile's, while the robot's motion sensors have never been heard. */
    record Usage(Site site, Atlas atlas, Profile profile, Profile.Model model) {
        public boolean isWheeled() {
            return model == Profile.Model.PLANAR || model == Profile.Model.TERRAIN;
        }
    }

    /** Stored state knows the aid's memory by this, so it never changes. */
    String name();

    @Override
    default @Nullable String switchName() {
        return name();
    }

    M newMemory();

    /** Whether the memory still holds when the robot gets a new filter, as it does with another motion model. */
    default boolean outlivesFilter() {
        return false;
    }

    /** Null where the aid is of no use. */
    @Nullable
    Aid<M> aid(Usage usage);
}
