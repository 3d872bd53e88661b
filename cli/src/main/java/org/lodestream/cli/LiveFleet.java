package org.lodestream.cli;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.lodestream.kafka.ReadingsSender;
import org.lodestream.records.Row;
import org.lodestream.simulator.Drive;

/** Plays a simulated fleet into the readings topic in real time, over and over. */
record LiveFleet(List<Drive> fleet, boolean fromStart) {
    private static final long EVERY_MS = 50;

    /** Long enough to start a new segment, so that the way back to the start is not taken for driving. */
    private static final long PAUSE_US = 4_000_000;

    /** Sent at once, so that there is something to see. */
    private static final long HEAD_START_US = 10_000_000;

    /** Keeps robots that share a route apart. */
    private static final long STAGGER_US = 4_000_000;

    private static final class Player {
        final Drive drive;
        List<Row> lap;
        long shiftUs;
        int next;

        Player(Drive drive, boolean fromStart, long startUs) {
            this.drive = drive;
            lap = fromStart ? drive.rowsFromStart() : drive.rows();
            shiftUs = startUs - lap.get(0).timeUs();
        }

        void sendUpTo(long nowUs, ReadingsSender sender) {
            while (lap.get(next).timeUs() + shiftUs <= nowUs) {
                Row row = lap.get(next++);
                sender.send(drive.robotId(), row.withTime(row.timeUs() + shiftUs));
                if (next == lap.size()) {
                    shiftUs += row.timeUs() - lap.get(0).timeUs() + PAUSE_US;
                    lap = drive.rowsFromStart();
                    next = 0;
                }
            }
        }
    }

    void play(ReadingsSender sender, BooleanSupplier stopped) throws InterruptedException {
        long startUs = 1000 * System.currentTimeMillis() - HEAD_START_US;
        List<Player> players = IntStream.range(0, fleet.size())
                .mapToObj(i -> new Player(fleet.get(i), fromStart, startUs - i * STAGGER_US))
                .toList();
        while (!stopped.getAsBoolean()) {
            players.forEach(player -> player.sendUpTo(1000 * System.currentTimeMillis(), sender));
            sender.flush();
            Thread.sleep(EVERY_MS);
        }
    }
}
