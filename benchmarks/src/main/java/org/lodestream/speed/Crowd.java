package org.lodestream.speed;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.lodestream.avro.AvroReadings;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.kafka.TopicWriter;
import org.lodestream.records.Encoding;
import org.lodestream.records.Row;
import org.lodestream.records.WireFormat;
import org.lodestream.simulator.Drive;

/** Many robots, which share some simulated drives between them. Each reads its motion and the field at 20 Hz. */
record Crowd(String prefix, List<Drive> drives, List<String> ids, boolean fromStart) {
    static final int ROWS_PER_S = 20;
    private static final int MAX_DRIVES = 500;

    static Crowd of(String name, MappedWarehouse floor, int robots, int seconds, boolean fromStart) {
        String prefix = "amr-" + name + "-";
        return new Crowd(
                prefix,
                floor.simulation().fleet(Math.min(robots, MAX_DRIVES), seconds),
                IntStream.range(0, robots).mapToObj(robot -> prefix + robot).toList(),
                fromStart);
    }

    int robots() {
        return ids.size();
    }

    /** Of each robot. */
    int steps() {
        return drives.get(0).rows().size() - 1;
    }

    long rows() {
        return (long) robots() * steps();
    }

    /** What one robot reads in so many steps, after its start pose if that is due. */
    List<Row> rows(int robot, int firstStep, int steps) {
        Drive drive = drives.get(robot % drives.size());
        return firstStep == 0 && fromStart
                ? Stream.concat(Stream.of(drive.fixAt(0)), drive.rows().stream().limit(steps))
                        .toList()
                : drive.rows().subList(firstStep, firstStep + steps);
    }

    void send(TopicWriter writer, int robot, int firstStep, int steps) {
        writer.send(ids.get(robot), AvroReadings.encode(ids.get(robot), rows(robot, firstStep, steps)));
    }

    /** All of it at once, in the order of time. */
    void sendAll(TopicWriter writer, int rowsPerRecord, Encoding encoding) {
        for (int step = 0; step < steps(); step += rowsPerRecord) {
            for (int robot = 0; robot < robots(); robot++) {
                writer.send(
                        ids.get(robot),
                        RecordCodec.encode(
                                ids.get(robot), rows(robot, step, rowsPerRecord), WireFormat.current(encoding)));
            }
        }
        writer.flush();
    }
}
