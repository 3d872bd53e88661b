package org.lodestream.site;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;

/** One floor or building of a site: the files of its maps, and its plan. All levels share the site's frame and settings. */
public record Level(
        String name, Map<String, String> mapFiles, @Nullable Plan plan) implements Serializable {
    private static final int MAX_LEVELS = 200;

    static List<Level> readAll(Section all) {
        List<String> names = all.keys();
        if (names.size() > MAX_LEVELS) {
            throw all.error(names.get(MAX_LEVELS), "is one level too many; a site may have " + MAX_LEVELS);
        }
        return names.stream()
                .map(name -> {
                    try {
                        Text.checkId("its name", name);
                    } catch (InputException e) {
                        throw all.error(name, "is no level: " + e.getMessage());
                    }
                    return all.section(
                            name,
                            section -> new Level(name, mapFiles(section), section.optionalSection("plan", Plan::read)));
                })
                .toList();
    }

    /** A map may also be spelled as it is for a whole site. */
    private static Map<String, String> mapFiles(Section section) {
        Map<String, String> files = new LinkedHashMap<>();
        for (MapFormat<?> format : SiteExtensions.MAP_FORMATS) {
            files.computeIfAbsent(
                    format.levelKey(),
                    key -> section.hasSection(key)
                            ? section.section(key, own -> Optional.ofNullable(own.path(format.key())))
                                    .orElse(null)
                            : section.path(key));
        }
        return files;
    }
}
