package org.lodestream.stage.window;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** The window's points, oldest first, in one array. A point that is taken out is a copy. */
final class WindowPath extends AbstractList<Waypoint> implements RandomAccess, Stored {
    static final int MAX_POINTS = 48;
    private static final int STRIDE = 7;

    private double[] cells = new double[0];
    private int size;

    @Override
    public int size() {
        return size;
    }

    @Override
    public Waypoint get(int index) {
        int at = index * STRIDE;
        Waypoint point = new Waypoint();
        point.forwardM = cells[at];
        point.leftM = cells[at + 1];
        point.turnRad = cells[at + 2];
        point.exposure = cells[at + 3];
        point.xUt = cells[at + 4];
        point.yUt = cells[at + 5];
        point.zUt = cells[at + 6];
        return point;
    }

    /** The oldest point makes room for it if the window is full. */
    void append(Waypoint point) {
        if (size == MAX_POINTS) {
            keepNewest(size - 1);
        }
        if (cells.length == size * STRIDE) {
            cells = Arrays.copyOf(cells, MAX_POINTS * STRIDE);
        }
        double[] values = {point.forwardM, point.leftM, point.turnRad, point.exposure, point.xUt, point.yUt, point.zUt};
        System.arraycopy(values, 0, cells, size++ * STRIDE, STRIDE);
    }

    void keepNewest(int count) {
        System.arraycopy(cells, (size - count) * STRIDE, cells, 0, count * STRIDE);
        size = count;
    }

    void copyNewest(WindowPath other, int count) {
        cells = Arrays.copyOfRange(other.cells, (other.size - count) * STRIDE, other.size * STRIDE);
        size = count;
    }

    /** A copy, which a search may take to another thread. */
    List<Waypoint> newest(int count) {
        return List.copyOf(subList(size() - count, size()));
    }

    @Override
    public void clear() {
        keepNewest(0);
    }

    @Override
    public void transfer(StateIo io) {
        double[] stored = io.field(cells.length == size * STRIDE ? cells : Arrays.copyOf(cells, size * STRIDE));
        if (io.isReading()) {
            cells = stored;
            size = stored.length / STRIDE;
        }
    }
}
