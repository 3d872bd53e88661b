package org.lodestream.mqtt;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.lodestream.geometry.Ellipse;
import org.lodestream.records.Estimate;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;
import org.lodestream.site.MqttSettings;

/** Writes a pose as a visualization message of VDA 5050, version 2 or 3. */
final class VdaVisualization {
    /** Where our messages share a topic with the vehicle's own, they are known by this when they come back. */
    static final String OURS = "Lodestream";

    private static final DateTimeFormatter TIMESTAMP = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);
    /** A clock that reads before 2001 counts from the robot's start, and gives no date. */
    private static final long DATES_FROM_US = 978_307_200_000_000L;

    private static final long HEADER_IDS = 1L << 32;

    private final MqttSettings.Vda5050 settings;
    private final RobotTopic topic;
    private final ToLongFunction<String> stateHeaderIds;
    private final Map<String, Long> sent = new HashMap<>();

    /** The function gives the headerId of a vehicle's newest state. */
    VdaVisualization(MqttSettings.Vda5050 settings, ToLongFunction<String> stateHeaderIds) {
        this.settings = settings;
        this.stateHeaderIds = stateHeaderIds;
        topic = RobotTopic.of(settings.poseTopic());
    }

    /** Each call counts as a message sent. */
    Message message(Pose pose) {
        boolean placed = pose.status() == Status.TRACKING || pose.status() == Status.COASTING;
        ObjectNode message = JsonNodeFactory.instance
                .objectNode()
                .put("headerId", (sent.merge(pose.robotId(), 1L, Long::sum) - 1) % HEADER_IDS)
                .put(
                        "timestamp",
                        TIMESTAMP.format(
                                pose.timeUs() >= DATES_FROM_US
                                        ? Instant.ofEpochMilli(pose.timeUs() / 1000)
                                        : Instant.now()))
                .put("version", settings.version())
                .put("manufacturer", settings.manufacturer())
                .put("serialNumber", pose.robotId());
        VdaDialect dialect = VdaDialect.of(settings);
        if (dialect == VdaDialect.V3) {
            message.put("referenceStateHeaderId", stateHeaderIds.applyAsLong(pose.robotId()));
        }
        ObjectNode position = message.putObject(dialect.position)
                .put("x", pose.xM())
                .put("y", pose.yM())
                .put("theta", pose.yawRad())
                .put("mapId", pose.level().isEmpty() ? settings.mapId() : pose.level())
                .put(dialect.localized, placed)
                .put("localizationScore", pose.status() == Status.TRACKING ? 1 : placed ? 0.5 : 0)
                .put(
                        "deviationRange",
                        Math.sqrt(Ellipse.CHI_SQUARE_95)
                                * Ellipse.majorSigma(
                                        pose.sigmaXM() * pose.sigmaXM(),
                                        pose.covXyM2(),
                                        pose.sigmaYM() * pose.sigmaYM()));
        // Version 3 allows the field, but does not name it.
        if (dialect == VdaDialect.V2 || settings.poseTopic().equals(settings.topic("visualization"))) {
            position.put("mapDescription", OURS);
        }
        Map.of("vx", Estimate.SPEED_MPS, "vy", Estimate.SPEED_Y_MPS, "omega", Estimate.YAW_RATE_RADPS)
                .forEach((key, estimate) -> {
                    if (pose.estimates().containsKey(estimate)) {
                        message.withObjectProperty("velocity")
                                .put(key, pose.estimates().get(estimate));
                    }
                });
        return Message.state(topic.forRobot(pose.robotId()), message.toString().getBytes(StandardCharsets.UTF_8));
    }
}
