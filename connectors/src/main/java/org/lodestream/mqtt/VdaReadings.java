package org.lodestream.mqtt;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lodestream.flat.FlatJson;
import org.lodestream.geometry.Ellipse;
import org.lodestream.records.InputException;
import org.lodestream.records.Row;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import org.lodestream.site.MqttSettings;

/** Makes readings of VDA 5050 messages: a vehicle's velocity and position, and the pose that an operator gives it. */
final class VdaReadings {
    private static final ObjectMapper JSON = new ObjectMapper();

    final RobotTopic state;
    final RobotTopic visualization;
    final RobotTopic instantActions;
    private final MqttSettings.Vda5050 settings;
    private final VdaDialect dialect;
    private final List<String> levels;
    private final Consumer<String> notes;
    private final Map<String, VdaVehicle> vehicles = new ConcurrentHashMap<>();

    /** On a site with levels, their names are the ids of its maps. */
    VdaReadings(MqttSettings.Vda5050 settings, List<String> levels, Consumer<String> notes) {
        this.settings = settings;
        this.levels = levels;
        this.notes = notes;
        dialect = VdaDialect.of(settings);
        state = RobotTopic.of(settings.topic("state"));
        visualization = RobotTopic.of(settings.topic("visualization"));
        instantActions = RobotTopic.of(settings.topic("instantActions"));
    }

    /** Any thread may ask. */
    long stateHeaderId(String robotId) {
        VdaVehicle vehicle = vehicles.get(robotId);
        return vehicle == null ? 0 : vehicle.stateHeaderId();
    }

    /** As JSON. Null for a message that holds no reading, and for one of ours. Throws {@link InputException} for a bad one. */
    byte @Nullable [] reading(RobotTopic topic, String robotId, Message received) {
        JsonNode message;
        try {
            message = JSON.readTree(received.payload());
        } catch (IOException e) {
            throw new InputException(FlatJson.explain(e), e);
        }
        InputException.require(message.isObject(), "expected a JSON object");
        Row row = topic.equals(instantActions)
                ? operatorsPose(message, received.retain())
                : fromVehicle(robotId, message, topic.equals(state) ? "state" : "visualization");
        if (row == null) {
            return null;
        }
        String serial = message.path("serialNumber").asText(robotId);
        InputException.require(
                serial.equals(robotId),
                "serialNumber is " + Text.quote(serial) + ", but the topic is that of " + Text.quote(robotId));
        return FlatJson.write(row);
    }

    private @Nullable Row fromVehicle(String robotId, JsonNode message, String topic) {
        JsonNode position = message.path(dialect.position);
        if (topic.equals("visualization")
                && position.path("mapDescription").asText().equals(VdaVisualization.OURS)) {
            return null;
        }
        VdaVehicle vehicle = vehicles.computeIfAbsent(robotId, id -> new VdaVehicle(id, notes));
        if (message.path("headerId").isIntegralNumber()) {
            vehicle.sawHeader(topic, message.path("headerId").asLong());
        }
        JsonNode velocity = message.path("velocity");
        long timeUs;
        try {
            timeUs = timeUs(message, vehicle);
        } catch (InputException badTime) {
            if (velocity.hasNonNull("vx") || isFix(position)) {
                throw badTime;
            }
            return null;
        }
        Row.Builder row = Row.at(timeUs);
        if (velocity.hasNonNull("vx")) {
            Map.of("vx", "speed_mps", "vy", "speed_y_mps", "omega", "yaw_rate_radps")
                    .forEach((key, column) -> {
                        if (velocity.hasNonNull(key)) {
                            row.set(column, number(velocity, "velocity", key));
                        }
                    });
            vehicle.sawVelocity(timeUs, velocity.path("vx").asDouble() != 0);
        }
        boolean fixed = isFix(position) && addVehiclesFix(position, row, vehicle);
        return fixed || velocity.hasNonNull("vx") ? row.build() : null;
    }

    private static long timeUs(JsonNode message, VdaVehicle vehicle) {
        long nowUs = ChronoUnit.MICROS.between(Instant.EPOCH, Instant.now());
        return message.hasNonNull("timestamp")
                ? vehicle.sawTime(Times.parseIso(message.path("timestamp").asText()), nowUs)
                : vehicle.guessTime(nowUs);
    }

    private boolean isFix(JsonNode position) {
        return settings.positionSigmaM() != null
                && position.path(dialect.localized).booleanValue();
    }

    /** A position that cannot be used does not cost the message its velocity. */
    private boolean addVehiclesFix(JsonNode position, Row.Builder row, VdaVehicle vehicle) {
        try {
            addFix(position, dialect.position, row);
        } catch (InputException e) {
            vehicle.warn("position", "sends a position that is left out: " + e.getMessage());
            return false;
        }
        row.set(
                "fix_sigma_m",
                Math.max(
                        Objects.requireNonNull(settings.positionSigmaM()),
                        position.path("deviationRange").asDouble() / Math.sqrt(Ellipse.CHI_SQUARE_95)));
        return true;
    }

    /** It has no time, since the master control's clock is not the vehicle's. A retained order was carried out long ago. */
    private @Nullable Row operatorsPose(JsonNode message, boolean retained) {
        Row pose = null;
        // Senders of version 2.0 differ on the name of the list.
        for (JsonNode action : message.path(message.has("actions") ? "actions" : "instantActions")) {
            if (action.path("actionType").asText().equals(dialect.initAction)) {
                InputException.require(
                        !retained, dialect.initAction + " is retained, and may be old; publish it without that flag");
                ObjectNode parameters = JSON.createObjectNode();
                action.path("actionParameters")
                        .forEach(each -> parameters.set(each.path("key").asText(), each.get("value")));
                Row.Builder row = Row.untimed();
                addFix(parameters, dialect.initAction, row);
                pose = row.build();
            }
        }
        return pose;
    }

    /** Leaves the row as it was if it throws. */
    private void addFix(JsonNode pose, String name, Row.Builder row) {
        String mapId = pose.path("mapId").asText();
        if (!(levels.isEmpty() ? mapId.equals(settings.mapId()) : levels.contains(mapId))) {
            throw new InputException(name + " is on the map " + Text.quote(mapId) + ", which is "
                    + (levels.isEmpty() ? "not mqtt.vda5050.map_id" : "no level of the site"));
        }
        double xM = number(pose, name, "x");
        double yM = number(pose, name, "y");
        double yawRad = number(pose, name, "theta");
        row.set("fix_x_m", xM).set("fix_y_m", yM).set("fix_yaw_rad", yawRad).fixLevel(levels.isEmpty() ? null : mapId);
    }

    /** Some master controls send every parameter of an action as text. */
    private static double number(JsonNode parent, String name, String key) {
        JsonNode value = parent.path(key);
        double number = value.isNumber() || value.isTextual() ? value.asDouble(Double.NaN) : Double.NaN;
        InputException.require(Double.isFinite(number), name + "." + key + " is not a number");
        return number;
    }
}
