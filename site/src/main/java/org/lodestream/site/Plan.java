package org.lodestream.site;

import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.TextInput;

/**
 * A floor plan, which is only ever drawn.
 *
 * @param file a picture, or the YAML file of a ROS map_server
 * @param origin of the picture's lower left corner: x and y in metres, and as z its turn in radians
 * @param negated whether walls are white
 */
public record Plan(String file, double resolutionM, Vector3 origin, boolean negated) implements Serializable {
    private static final int MAX_CHARS = 1 << 16;

    static Plan read(Section section) {
        String file = section.path("file");
        if (file == null) {
            throw section.error("file", "is missing");
        }
        return isMapServer(file)
                ? new Plan(file, 0, Vector3.ZERO, false)
                : placed(file, "resolution_m", section, false);
    }

    /** The plan with its picture as the file. A map_server file is read only now, so that a job can run without it. */
    public Plan resolved() {
        if (!isMapServer(file)) {
            return this;
        }
        Path path = Path.of(file);
        return Section.read(
                List.of(),
                new Inventory(),
                YamlValue.parse(
                        TextInput.readAll(path, MAX_CHARS, "a map_server file"),
                        line -> file + ":" + line,
                        path.resolveSibling("")),
                section -> {
                    // The thresholds, and whatever else a tool has added, are for planners.
                    section.flattened();
                    String image = section.path("image");
                    if (image == null) {
                        throw section.error("image", "is missing");
                    }
                    return placed(
                            image,
                            "resolution",
                            section,
                            section.text("negate", "0").matches("(?i)1|true"));
                });
    }

    private static Plan placed(String image, String resolutionKey, Section section, boolean negated) {
        return new Plan(
                image,
                section.requiredNumber(resolutionKey, 1e-4, 100),
                Vector3.of(section.numbers("origin", 1e7, 0, 0, 0)),
                negated);
    }

    private static boolean isMapServer(String file) {
        return file.matches("(?is).*\\.ya?ml");
    }
}
