package org.lodestream.site;

import java.io.Serializable;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Sensor;

/** What an aid adds to the site file. Each is named by one line of this interface's file in META-INF/services. */
public interface SiteExtension {
    /** The name by which a profile's {@code aids} switch it on, or null if it is always on. */
    @Nullable
    String switchName();

    default @Nullable ProfileSection profileSection() {
        return null;
    }

    default @Nullable SiteSection siteSection() {
        return null;
    }

    /**
     * A section of each profile, whose settings {@link Profile#settings} finds by their class.
     *
     * @param sensor whose {@code time_offset_s} the section also holds, if any
     */
    record ProfileSection(
            String key, @Nullable Sensor sensor, BiFunction<Section, Profile.Model, Serializable> reader) {}

    /** A section of the whole site, whose settings {@link Site#settings} finds by their class. */
    record SiteSection(
            String key,
            Function<Section, Serializable> reader,
            @Nullable MapFormat<?> map) {}
}
