package org.lodestream.site;

import java.io.Serializable;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The MQTT bridge. In each topic, one level is ROBOT and stands for a robot's id. */
public record MqttSettings(
        @Nullable String clientId,
        String readingsTopic,
        String poseTopic,
        String eventsTopic,
        String rejectedTopic,
        Login login,
        @Nullable Vda5050 vda5050)
        implements Serializable {
    public static final String ROBOT = "ROBOT";

    private static final String LEVEL = "[^/+#$\\p{Cntrl}]+";

    /** The map's id is that of poses with no level. */
    public record Vda5050(String interfaceName, String manufacturer, String version, String mapId)
            implements Serializable {
        static Vda5050 read(Section section) {
            String version = section.text("version", "2.0.0");
            if (!version.matches("2\\.\\d+\\.\\d+")) {
                throw section.error("version", "must be a version 2, such as 2.1.0");
            }
            return new Vda5050(
                    level(section, "interface", "uagv"),
                    level(section, "manufacturer", ""),
                    version,
                    section.text("map_id", "site"));
        }

        private static String level(Section section, String key, String fallback) {
            String text = section.text(key, fallback);
            if (!text.matches(LEVEL) || text.equals(ROBOT)) {
                throw section.error(key, "must be the name that the vehicles' topics have in that place");
            }
            return text;
        }

        /** Such as that of "state". */
        public String topic(String name) {
            return String.join("/", interfaceName, "v2", manufacturer, ROBOT, name);
        }
    }

    static MqttSettings read(Section section) {
        Set<String> taken = new HashSet<>();
        return new MqttSettings(
                section.optionalText("client_id"),
                topic(section, "readings", taken),
                topic(section, "pose", taken),
                topic(section, "events", taken),
                topic(section, "rejected", taken),
                Login.read(section),
                section.optionalSection("vda5050", Vda5050::read));
    }

    private static String topic(Section section, String name, Set<String> taken) {
        String key = name + "_topic";
        String topic = section.text(key, "lodestream/" + ROBOT + "/" + name);
        List<String> levels = List.of(topic.split("/", -1));
        if (Collections.frequency(levels, ROBOT) != 1 || !levels.stream().allMatch(level -> level.matches(LEVEL))) {
            throw section.error(key, "must be an MQTT topic with no wildcard, in which one level is " + ROBOT);
        }
        if (!taken.add(topic)) {
            throw section.error(key, "must differ from the other topics");
        }
        return topic;
    }
}
