package org.lodestream.aid.levelling;

import java.io.Serializable;
import org.lodestream.site.Section;

/**
 * How a robot with the inertial model starts.
 *
 * @param restS how long it stands still when its readings begin; 0 if it may already be moving
 */
public record Inertial(double restS) implements Serializable {
    static Inertial read(Section section) {
        return new Inertial(section.number("rest_s", 1, 0, 3600));
    }
}
