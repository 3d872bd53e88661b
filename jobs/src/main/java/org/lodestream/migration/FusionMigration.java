package org.lodestream.migration;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;

/** Fusion's state had a field for each aid, and the first release had no arbiter. */
final class FusionMigration {
    /** The name of the aid that each field belonged to. */
    private static final Map<String, String> AIDS = Map.ofEntries(
            Map.entry("levelling", "levelling"),
            Map.entry("wheelTurn", "wheel_turn"),
            Map.entry("standingStill", "standing_still"),
            Map.entry("poseFix", "pose_fix"),
            Map.entry("compass", "compass"),
            Map.entry("inclinometer", "inclinometer"),
            Map.entry("accelerometer", "accelerometer"),
            Map.entry("gnss", "gnss"),
            Map.entry("magnetic", "magnetic"),
            Map.entry("floor", "floor_magnet"),
            Map.entry("marker", "marker"),
            Map.entry("paperMarker", "averaged_marker"));

    /** The device behind each name under which the first release noted an agreement. */
    private static final Map<String, String> SOURCES =
            Map.of("gnss", "GNSS", "magnetic_field", "MAGNETOMETER", "marker", "CAMERA", "floor_magnet", "HALL");

    private FusionMigration() {}

    static void write(GenericRecord state, FieldWriter out) {
        if (state.get("arbiter") == null) {
            state.put(
                    "arbiter",
                    arbiter(
                            state.getSchema()
                                    .getField("arbiter")
                                    .schema()
                                    .getTypes()
                                    .get(1),
                            (GenericRecord) state.get("belief")));
        }
        out.record(state);
        Map<String, GenericRecord> memories = new TreeMap<>();
        for (GenericRecord listed : FieldWriter.records(state.get("memories"))) {
            memories.put(listed.getSchema().getNamespace().endsWith("CompassAid") ? "compass" : "inclinometer", listed);
        }
        AIDS.forEach((field, name) -> memories.computeIfAbsent(name, absent -> (GenericRecord) state.get(field)));
        out.io.count(memories.size());
        memories.forEach((name, memory) -> {
            out.io.field(name);
            out.record(memory);
        });
    }

    /** The first release kept, with the belief, the travel and the time at which each source last agreed. */
    private static GenericRecord arbiter(Schema schema, GenericRecord belief) {
        GenericRecord arbiter = Blanks.record(schema);
        Schema statusSchema = schema.getField("witnesses").schema().getElementType();
        Map<?, ?> timesS = (Map<?, ?>) belief.get("agreedAtS");
        List<GenericRecord> statuses = new ArrayList<>();
        ((Map<?, ?>) belief.get("agreedAtM")).forEach((name, travelM) -> {
            double timeS = timesS.get(name) instanceof Double known ? known : 0;
            GenericRecord status = Blanks.record(statusSchema);
            status.put(
                    "source",
                    new GenericData.EnumSymbol(
                            statusSchema.getField("source").schema(),
                            SOURCES.getOrDefault(name.toString(), "POSE_FIX")));
            status.put("vouchedAtM", travelM);
            status.put("vouchedAtS", timeS);
            statuses.add(status);
            arbiter.put("supportS", Math.max((Double) arbiter.get("supportS"), timeS));
        });
        arbiter.put("witnesses", statuses);
        return arbiter;
    }
}
