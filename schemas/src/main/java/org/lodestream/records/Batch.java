package org.lodestream.records;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One robot's rows from one record or line, in the order that they were written. */
public final class Batch {
    private final String robotId;
    private final List<Row> rows;
    private final Origin origin;

    @SuppressWarnings("unused") // Avro restores stored batches through it.
    private Batch() {
        this("", List.of(), Origin.line("", 0));
    }

    public Batch(String robotId, List<Row> rows, Origin origin) {
        this.robotId = robotId;
        this.rows = new ArrayList<>(rows);
        this.origin = origin;
    }

    public String robotId() {
        return robotId;
    }

    public List<Row> rows() {
        return Collections.unmodifiableList(rows);
    }

    public Origin origin() {
        return origin;
    }
}
