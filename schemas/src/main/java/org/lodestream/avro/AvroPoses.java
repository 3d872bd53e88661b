package org.lodestream.avro;

import java.util.EnumMap;
import java.util.Map;
import org.lodestream.records.Estimate;
import org.lodestream.records.Pose;
import org.lodestream.records.Status;

/** Reads and writes pose.avsc directly, since poses are most of what the job writes. */
public final class AvroPoses {
    private static final Estimate[] ESTIMATES = Estimate.values();

    private AvroPoses() {}

    public static byte[] encode(Pose pose) {
        AvroOutput out = new AvroOutput(WireSchema.POSE, 280);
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
        for (Estimate estimate : ESTIMATES) {
            Double value = pose.estimates().get(estimate);
            out.present(value != null);
            if (value != null) {
                out.writeDouble(value);
            }
        }
        if (out.present(!pose.outcomes().isEmpty())) {
            out.writeString(pose.outcomes());
        }
        return out.toBytes();
    }

    /** Throws {@link InputException} if the bytes are not one whole pose. */
    public static Pose decode(byte[] bytes) {
        AvroInput in = new AvroInput(bytes, WireSchema.POSE);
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
                readEstimates(in),
                in.present() ? in.readString() : "");
        in.requireEnd();
        return pose;
    }

    private static Map<Estimate, Double> readEstimates(AvroInput in) {
        Map<Estimate, Double> estimates = new EnumMap<>(Estimate.class);
        for (Estimate estimate : ESTIMATES) {
            if (in.present()) {
                estimates.put(estimate, in.readDouble());
            }
        }
        return estimates;
    }
}
