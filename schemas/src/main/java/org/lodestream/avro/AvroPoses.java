package org.lodestream.avro;

import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Estimate;
import org.lodestream.records.FormatVersion;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;

/** Reads and writes pose.avsc directly, since poses are most of what the job writes. */
public final class AvroPoses {
    /** By version, the optional fields before the health, in their order. Null stands for the outcomes. */
    private static final @Nullable Estimate[][] OPTIONAL = Stream.of(FormatVersion.values())
            .map(version -> WireSchema.POSE.schema(version).getFields().stream()
                    .filter(field -> field.schema().isUnion() && !field.name().equals("health"))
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
            } else if (out.present(!pose.outcomes().isEmpty())) {
                out.writeString(pose.outcomes());
            }
        }
        if (version != FormatVersion.V1 && out.present(!pose.health().isEmpty())) {
            out.writeString(pose.health());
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
                in.version() != FormatVersion.V1 && in.present() ? in.readString() : "");
        in.requireEnd();
        return pose;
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
