package org.lodestream.kafka;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.lodestream.records.Row;
import org.lodestream.records.WireFormat;

/** Sends rows to the readings topic, keyed by robot id and gathered into batches. */
public final class ReadingsSender implements AutoCloseable {
    private final TopicWriter writer;
    private final WireFormat format;
    private final int rowsPerRecord;
    private final Map<String, List<Row>> unsent = new LinkedHashMap<>();

    public ReadingsSender(Cluster cluster, String topic, WireFormat format, int rowsPerRecord) {
        writer = new TopicWriter(cluster, topic);
        this.format = format;
        this.rowsPerRecord = rowsPerRecord;
    }

    public void send(String robotId, Row row) {
        List<Row> rows = unsent.computeIfAbsent(robotId, id -> new ArrayList<>());
        rows.add(row);
        if (rows.size() >= rowsPerRecord) {
            sendRecord(robotId, unsent.remove(robotId));
        }
    }

    /** Returns once the broker has every row, and throws if it refused any. */
    public void flush() {
        unsent.forEach(this::sendRecord);
        unsent.clear();
        writer.flush();
    }

    private void sendRecord(String robotId, List<Row> rows) {
        writer.send(robotId, RecordCodec.encode(robotId, rows, format));
    }

    @Override
    public void close() {
        writer.close();
    }
}
