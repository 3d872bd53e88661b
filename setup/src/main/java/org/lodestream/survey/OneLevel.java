package org.lodestream.survey;

import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;

/** Keeps two floors from being mixed in one map. */
final class OneLevel {
    private final Set<String> named = new TreeSet<>();

    /** Throws {@link InputException} once a second level has been named. */
    void note(@Nullable String level) {
        if (level != null && named.add(Text.quote(level)) && named.size() > 1) {
            throw new InputException("the logs name the levels " + String.join(" and ", named)
                    + ", and a map is of one; give each level's logs apart");
        }
    }
}
