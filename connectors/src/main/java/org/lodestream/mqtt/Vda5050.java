package org.lodestream.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lodestream.flat.FlatJson;
import org.lodestream.geometry.Ellipse;
import org.lodestream.records.Estimate;
import org.lodestream.records.InputException;
import org.lodestream.records.Pose;
import org.lodestream.records.Row;
import org.lodestream.records.Status;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import org.lodestream.site.MqttSettings;

/** Speaks VDA 5050, version 2: a vehicle's velocity comes in, and its position goes out as a visualization message. */
final class Vda5050 {
    /** Our messages go to the topic that the vehicle's own come from, and are known by this when they come back. */
    private static final String OURS = "Lodestream";

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final DateTimeFormatter TIMESTAMP = DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
            .withZone(ZoneOffset.UTC);
    /** A clock that reads before 2001 counts from the robot's start, and gives no date. */
    private static final long DATES_FROM_US = 978_307_200_000_000L;

    private static final long HEADER_IDS = 1L << 32;

    final RobotTopic state;
    final RobotTopic visualization;
    private final MqttSettings.Vda5050 settings;
    private final Map<String, Long> sent = new HashMap<>();

    Vda5050(MqttSettings.Vda5050 settings) {
        this.settings = settings;
        state = RobotTopic.of(settings.topic("state"));
        visualization = RobotTopic.of(settings.topic("visualization"));
    }

    /** Null for a message with no forward speed, and for one of ours. Throws {@link InputException} for a bad one. */
    static @Nullable Row reading(String robotId, byte[] payload, boolean mayBeOurs) {
        JsonNode message;
        try {
            message = JSON.readTree(payload);
        } catch (IOException e) {
            throw new InputException(FlatJson.explain(e), e);
        }
        InputException.require(message.isObject(), "expected a JSON object");
        JsonNode velocity = message.path("velocity");
        if ((mayBeOurs && message.at("/agvPosition/mapDescription").asText().equals(OURS))
                || !velocity.hasNonNull("vx")) {
            return null;
        }
        String serial = message.path("serialNumber").asText(robotId);
        InputException.require(
                serial.equals(robotId),
                "serialNumber is " + Text.quote(serial) + ", but the topic is that of " + Text.quote(robotId));
        Row.Builder row = Row.at(Times.parseIso(message.path("timestamp").asText()));
        Map.of("vx", "speed_mps", "vy", "speed_y_mps", "omega", "yaw_rate_radps")
                .forEach((key, column) -> {
                    if (velocity.hasNonNull(key)) {
                        InputException.require(velocity.get(key).isNumber(), "velocity." + key + " is not a number");
                        row.set(column, velocity.get(key).asDouble());
                    }
                });
        return row.build();
    }

    /** Each call counts as a message sent. */
    byte[] visualization(Pose pose) {
        boolean placed = pose.status() == Status.TRACKING || pose.status() == Status.COASTING;
        ObjectNode message = JSON.createObjectNode()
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
        message.putObject("agvPosition")
                .put("x", pose.xM())
                .put("y", pose.yM())
                .put("theta", pose.yawRad())
                .put("mapId", pose.level().isEmpty() ? settings.mapId() : pose.level())
                .put("mapDescription", OURS)
                .put("positionInitialized", placed)
                .put("localizationScore", pose.status() == Status.TRACKING ? 1 : placed ? 0.5 : 0)
                .put(
                        "deviationRange",
                        Math.sqrt(Ellipse.CHI_SQUARE_95)
                                * Ellipse.majorSigma(
                                        pose.sigmaXM() * pose.sigmaXM(),
                                        pose.covXyM2(),
                                        pose.sigmaYM() * pose.sigmaYM()));
        Map.of("vx", Estimate.SPEED_MPS, "vy", Estimate.SPEED_Y_MPS, "omega", Estimate.YAW_RATE_RADPS)
                .forEach((key, estimate) -> {
                    if (pose.estimates().containsKey(estimate)) {
                        message.withObjectProperty("velocity")
                                .put(key, pose.estimates().get(estimate));
                    }
                });
        return message.toString().getBytes(StandardCharsets.UTF_8);
    }
}
