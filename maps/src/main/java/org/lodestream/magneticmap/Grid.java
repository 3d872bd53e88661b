package org.lodestream.magneticmap;

/** The nodes of a map. Node (column, row) lies at the origin plus (column, row) times the spacing. */
public record Grid(double originXM, double originYM, double spacingM, int columns, int rows) {
    /** 1,000 m by 1,000 m at 0.2 m, in 500 MB. */
    static final long MAX_NODES = 25_000_000;

    public int nodes() {
        return columns * rows;
    }

    public double xM(int column) {
        return originXM + column * spacingM;
    }

    public double yM(int row) {
        return originYM + row * spacingM;
    }
}
