package org.lodestream.aid.marker;

import java.io.Serializable;
import java.util.Set;
import org.lodestream.site.Section;

/** The site's markers: the ids that are not fixed landmarks. */
public record Markers(Set<Integer> ignoredIds) implements Serializable {
    static Markers read(Section section) {
        return new Markers(section.ids("ignore_ids"));
    }
}
