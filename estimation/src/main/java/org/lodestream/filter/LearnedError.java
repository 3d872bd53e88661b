package org.lodestream.filter;

/** An error that a value of the profile leaves, and that the filter learns as it drives. */
public record LearnedError(String name, Form form) {
    /** How the error corrects the stated value. */
    public enum Form {
        SCALE,
        OFFSET,
        /** The error is in radians, and the stated value in degrees. */
        OFFSET_DEG,
        /** The same, where the two turn opposite ways. */
        OPPOSITE_DEG
    }

    /** What a filter holds of it. */
    public record Value(double mean, double variance) {}

    public double corrected(double stated, double error) {
        return switch (form) {
            case SCALE -> stated * (1 + error);
            case OFFSET, OFFSET_DEG -> stated + inStatedUnit(error);
            case OPPOSITE_DEG -> stated - inStatedUnit(error);
        };
    }

    public double inStatedUnit(double error) {
        return form == Form.OFFSET_DEG || form == Form.OPPOSITE_DEG ? Math.toDegrees(error) : error;
    }
}
