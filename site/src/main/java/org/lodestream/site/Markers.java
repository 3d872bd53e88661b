package org.lodestream.site;

import java.io.Serializable;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The site's markers: their surveyed map, if any, and the ids that are not fixed landmarks. */
public record Markers(@Nullable String map, Set<Integer> ignoredIds) implements Serializable {
    static Markers read(Section section) {
        return new Markers(section.path("map"), section.ids("ignore_ids"));
    }
}
