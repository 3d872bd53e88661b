package org.lodestream.magneticmap;

/** The nodes of a map. Node (column, row) lies at the origin plus (column, row) times the spacing. */
public record Grid(double originXM, double originYM, double spacingM, int columns, int rows) {
    /** 1,000 m by 1,000 m at 0.2 m, in 500 MB. */
    public static final long MAX_NODES = 25_000_000;

    public int nodes() {
        return columns * rows;
    }

    /** The node's index. A place outside the grid gets one on its edge. */
    public int nearest(double xM, double yM) {
        long column = Math.max(0, Math.min(columns - 1, Math.round((xM - originXM) / spacingM)));
        return (int) (Math.max(0, Math.min(rows - 1, Math.round((yM - originYM) / spacingM))) * columns + column);
    }

    public double xM(int column) {
        return originXM + column * spacingM;
    }

    public double yM(int row) {
        return originYM + row * spacingM;
    }
}
