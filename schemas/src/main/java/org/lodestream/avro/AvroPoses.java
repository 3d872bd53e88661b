package org.lodestream.avro;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Estimate;
import org.lodestream.records.FormatVersion;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;

/** Reads and writes pose.avsc directly, since poses are most of what the job writes. */
public final class AvroPoses {
    /** By version, the optional fields before the health and the level, in their order. Null stands for the outcomes. */
    private static final @Nullable Estimate[][] OPTIONAL = Stream.of(FormatVersion.values())
            .map(version -> WireSchema.POSE.schema(version).getFields().stream()
                    .filter(field -> field.schema().isUnion()
                            && !Set.of("health", "level").contains(field.name()))
                    .map(field -> field.name().equals("outcomes")
                            ? null
                            : Estimate.valueOf(field.name().toUpperCase(Locale.ROOT)))
                    .toArray(Estimate[]::new))
            .toArray(Estimate[][]::new);

    private AvroPoses() {}

    public static byte[] encode(Pose pose, FormatVersion version) {
        AvroOutput out = new AvroOutput(WireSchema.POSE.header(version), 310);
        out.writeString(pose.robotId());
        out.writeLong(pose.timeUs());
        out.writeDouble(pose.xM());
        out.writeDouble(pose.yM());
        out.writeDouble(pose.zM());
        out.writeDouble(pose.yawRad());
        out.writeString(pose.status().label());
        out.writeDouble(pose.sigmaXM());
        out.writeDouble(pose.sigmaYM());
        out.writeDouble(pose.covXyM2());
        out.writeDouble(pose.sigmaYawRad());
        out.writeLong(pose.sequence());
        out.writeLong(pose.segment());
        for (Estimate estimate : OPTIONAL[version.number() - 1]) {
            if (estimate != null) {
                Double value = pose.estimates().get(estimate);
                out.present(value != null);
                if (value != null) {
                    out.writeDouble(value);
                }
            } else {
                writeText(pose.outcomes(), out);
            }
        }
        if (version != FormatVersion.V1) {
            writeText(pose.health(), out);
            writeText(pose.level(), out);
        }
        return out.toBytes();
    }

    /** Throws {@link InputException} if the bytes are not one whole pose. */
    public static Pose decode(byte[] bytes) {
        AvroInput in = new AvroInput(bytes, WireSchema.POSE);
        Map<Estimate, Double> estimates = new EnumMap<>(Estimate.class);
        Pose pose = new Pose(
                in.readString(),
                in.readLong(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                Status.of(in.readString()),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readDouble(),
                in.readLong(),
                (int) in.readLong(),
                estimates,
                readOptional(in, estimates),
                readNewerText(in),
                readNewerText(in));
        in.requireEnd();
        return pose;
    }

    private static void writeText(String text, AvroOutput out) {
        if (out.present(!text.isEmpty())) {
            out.writeString(text);
        }
    }

    private static String readNewerText(AvroInput in) {
        return in.version() != FormatVersion.V1 && in.present() ? in.readString() : "";
    }

    /** Fills the estimates in, and returns the outcomes. */
    private static String readOptional(AvroInput in, Map<Estimate, Double> estimates) {
        String outcomes = "";
        for (Estimate estimate : OPTIONAL[in.version().number() - 1]) {
            if (!in.present()) {
                continue;
            }
            if (estimate == null) {
                outcomes = in.readString();
            } else {
                estimates.put(estimate, in.readDouble());
            }
        }
        return outcomes;
    }
}
