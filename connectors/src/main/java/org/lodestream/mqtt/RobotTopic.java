package org.lodestream.mqtt;

import java.util.regex.Pattern;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.site.MqttSettings;

/** An MQTT topic of which one level is a robot's id. The characters that MQTT reserves are written there as %2F, %2B and %23. */
record RobotTopic(String before, String after) {
    private static final Pattern RESERVED = Pattern.compile("[/+#]|%(?=2[FB35])");
    private static final Pattern ESCAPE = Pattern.compile("%(2[FB35])");

    static RobotTopic of(String template) {
        int at = ("/" + template + "/").indexOf("/" + MqttSettings.ROBOT + "/");
        return new RobotTopic(template.substring(0, at), template.substring(at + MqttSettings.ROBOT.length()));
    }

    String filter() {
        return before + "+" + after;
    }

    String forRobot(String robotId) {
        return before
                + RESERVED.matcher(robotId)
                        .replaceAll(found ->
                                Text.format("%%%02X", (int) found.group().charAt(0)))
                + after;
    }

    boolean matches(String topic) {
        return topic.length() >= before.length() + after.length()
                && topic.startsWith(before)
                && topic.endsWith(after)
                && !level(topic).contains("/");
    }

    /** For a topic that matches. Throws {@link InputException} unless it is the one topic of a sound id, so that a broker's access rules hold. */
    String robotId(String topic) {
        InputException.require(TopicRules.isName(topic), "the topic holds a character that MQTT does not allow");
        String id = Text.checkId(
                "the robot in the topic",
                ESCAPE.matcher(level(topic))
                        .replaceAll(found -> Character.toString(Integer.parseInt(found.group(1), 16))));
        InputException.require(
                forRobot(id).equals(topic), "the topic of robot " + Text.quote(id) + " is " + Text.quote(forRobot(id)));
        return id;
    }

    private String level(String topic) {
        return topic.substring(before.length(), topic.length() - after.length());
    }
}
