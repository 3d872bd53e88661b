package org.lodestream.records;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.state.Codec;

/** One robot's rows from one record or line, in the order that they were written. */
public final class Batch {
    public static final Codec<Batch> CODEC =
            new Codec<>(() -> new Batch("", List.of(), Origin.line("", 0)), (io, batch) -> {
                String robotId = io.field(batch.robotId);
                List<Row> rows = new ArrayList<>(batch.rows);
                io.list(rows, Row.CODEC);
                return new Batch(robotId, rows, io.field(batch.origin, Origin.CODEC));
            });

    private final String robotId;
    private final List<Row> rows;
    private final Origin origin;

    public Batch(String robotId, List<Row> rows, Origin origin) {
        this.robotId = robotId;
        this.rows = List.copyOf(rows);
        this.origin = origin;
    }

    public String robotId() {
        return robotId;
    }

    public List<Row> rows() {
        return rows;
    }

    public Origin origin() {
        return origin;
    }
}
