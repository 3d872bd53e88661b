package org.lodestream.stage.window;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.RandomAccess;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** The window's points, oldest first, in one array. A point that is taken out is a copy. */
final class WindowPath extends AbstractList<Waypoint> implements RandomAccess, Stored {
    private static final int STRIDE = 7;

    private double[] cells = new double[0];

    @Override
    public int size() {
        return cells.length / STRIDE;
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

    /** The oldest point makes room for it if there are so many already. */
    void append(Waypoint point, int maxPoints) {
        if (size() < maxPoints) {
            cells = Arrays.copyOf(cells, cells.length + STRIDE);
        } else {
            System.arraycopy(cells, STRIDE, cells, 0, cells.length - STRIDE);
        }
        double[] values = {point.forwardM, point.leftM, point.turnRad, point.exposure, point.xUt, point.yUt, point.zUt};
        System.arraycopy(values, 0, cells, cells.length - STRIDE, STRIDE);
    }

    void keepNewest(int count) {
        cells = Arrays.copyOfRange(cells, cells.length - count * STRIDE, cells.length);
    }

    void copyNewest(WindowPath other, int count) {
        cells = other.cells;
        keepNewest(count);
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
        cells = io.field(cells);
    }
}
