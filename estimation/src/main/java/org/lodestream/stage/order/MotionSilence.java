package org.lodestream.stage.order;

import java.util.Map;
import java.util.TreeMap;
import org.lodestream.records.Row;
import org.lodestream.state.Codec;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/** Tells that a robot's motion readings have stopped, by how far another sensor's own stamps have gone on since the last of them came. */
final class MotionSilence implements Stored {
    /** By sensor, the times of its first and of its latest row since then. Both are empty while there has been no such row. */
    private final Map<String, Long> firstUs = new TreeMap<>();

    private final Map<String, Long> latestUs = new TreeMap<>();
    private boolean silent = true;

    boolean isSilent() {
        return silent;
    }

    void noteMotion() {
        silent = false;
        if (!firstUs.isEmpty()) {
            firstUs.clear();
            latestUs.clear();
        }
    }

    /** Two rows must lie beyond the limit, so that one wild stamp shows nothing. */
    void noteOther(Row row, long limitUs) {
        if (!silent) {
            String sensor = row.samples().get(0).sensor().name();
            long fromUs = firstUs.computeIfAbsent(sensor, key -> row.timeUs());
            Long beforeUs = latestUs.put(sensor, row.timeUs());
            silent = beforeUs != null && Math.min(beforeUs, row.timeUs()) - fromUs > limitUs;
        }
    }

    @Override
    public void transfer(StateIo io) {
        io.map(firstUs, Codec.LONG);
        io.map(latestUs, Codec.LONG);
        silent = io.field(silent);
    }
}
