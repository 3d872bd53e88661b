package org.lodestream.records;

/** Something about one robot that an operator would want to know, at a time on that robot's clock. */
public record Event(String robotId, long timeUs, Type type, String detail) implements Flat {
    public enum Type {
        STATUS_CHANGED,
        /** The robot's clock jumped, or it restarted. */
        NEW_SEGMENT,
        TWO_PARTITIONS,
        /** The estimate was replaced by a pose fix or a match. */
        RELOCATED,
        FIX_GATED,
        /** A marker is no longer where it was, and has been placed afresh. */
        MARKER_MOVED,
        /** The robot sends readings that its profile does not say how to use. */
        PROFILE_MISMATCH,
        /** A stage failed on this robot, and started it afresh. */
        FAULT
    }

    @Override
    public void fields(Fields out) {
        out.put("robot_id", robotId);
        out.put("time_s", Times.toDecimal(timeUs));
        out.put("type", Text.label(type));
        out.put("detail", detail);
    }
}
