package org.lodestream.site;

import java.io.Serializable;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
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

    /**
     * How the bridge speaks VDA 5050.
     *
     * @param mapId that of poses with no level
     * @param poseTopic where poses go as visualization messages
     * @param positionSigmaM the least sigma of a vehicle's own position, or null if that is not used
     */
    public record Vda5050(
            String interfaceName,
            String manufacturer,
            String version,
            String mapId,
            String poseTopic,
            @Nullable Double positionSigmaM)
            implements Serializable {
        static Vda5050 read(Section section, int siteVersion, Set<String> taken) {
            String version = section.text("version", "2.0.0");
            if (!version.matches("[23]\\.\\d+\\.\\d+")) {
                throw section.error("version", "must be a version 2 or 3, such as 2.1.0");
            }
            String interfaceName = level(section, "interface", version.startsWith("2") ? "uagv" : "vda5050");
            String manufacturer = level(section, "manufacturer", "");
            // The topics that the bridge reads must not get its poses, except for the one where it knows them again.
            Stream.of("state", "instantActions")
                    .forEach(name -> taken.add(topic(interfaceName, version, manufacturer, name)));
            return new Vda5050(
                    interfaceName,
                    manufacturer,
                    version,
                    section.text("map_id", "site"),
                    readTopic(
                            section,
                            "pose_topic",
                            topic(
                                    siteVersion < 3 ? interfaceName : "lodestream",
                                    version,
                                    manufacturer,
                                    "visualization"),
                            taken),
                    section.optionalNumber("position_sigma_m", 0.001, 100));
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
            return topic(interfaceName, version, manufacturer, name);
        }

        private static String topic(String interfaceName, String version, String manufacturer, String name) {
            return String.join("/", interfaceName, "v" + version.charAt(0), manufacturer, ROBOT, name);
        }
    }

    static MqttSettings read(Section section, int siteVersion) {
        Set<String> taken = new HashSet<>();
        return new MqttSettings(
                section.optionalText("client_id"),
                topic(section, "readings", taken),
                topic(section, "pose", taken),
                topic(section, "events", taken),
                topic(section, "rejected", taken),
                Login.read(section),
                section.optionalSection("vda5050", vda -> Vda5050.read(vda, siteVersion, taken)));
    }

    private static String topic(Section section, String name, Set<String> taken) {
        return readTopic(section, name + "_topic", "lodestream/" + ROBOT + "/" + name, taken);
    }

    private static String readTopic(Section section, String key, String fallback, Set<String> taken) {
        String topic = section.text(key, fallback);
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
