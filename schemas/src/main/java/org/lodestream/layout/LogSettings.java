package org.lodestream.layout;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import org.lodestream.records.Text;

/** All that a site file says of the user's logs. */
public record LogSettings(List<Layout> layouts, RosSettings ros) implements Serializable {
    public static final LogSettings NONE = new LogSettings(List.of(), RosSettings.DEFAULT);

    /** The layouts that may be for a file of this name. One with no pattern is for text alone. */
    public List<Layout> candidates(Path file, boolean text) {
        String name = Text.composed(String.valueOf(file.getFileName()));
        return layouts.stream()
                .filter(layout -> layout.files() == null
                        ? text
                        : layout.files().matcher(name).matches())
                .toList();
    }

    /** The candidate with most of its columns in the file, and of equals the first that names its files. One that finds none of its columns is not for this file. */
    public static Layout choose(List<Layout> candidates, Collection<String> names) {
        Layout best = Layout.OURS;
        long most = -1;
        for (Layout layout : candidates) {
            long found = layout.columns().stream()
                    .filter(rule -> names.contains(rule.from()))
                    .count();
            if ((found > most || (found == most && best.files() == null && layout.files() != null))
                    && (found > 0 || layout.columns().isEmpty())) {
                best = layout;
                most = found;
            }
        }
        return best;
    }
}
