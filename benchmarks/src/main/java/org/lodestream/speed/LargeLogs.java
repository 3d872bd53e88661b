package org.lodestream.speed;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.lodestream.benchmarks.Child;
import org.lodestream.benchmarks.Markdown;
import org.lodestream.records.Times;

/** Times localize in a small heap, on one robot's log of 200 MB and of ten times that. */
final class LargeLogs {
    private LargeLogs() {}

    static void print(Path scratch) throws IOException, InterruptedException {
        Markdown.header("Log", "Rows", "Time in a 256 MB heap");
        Path site = Files.writeString(scratch.resolve("plain.yaml"), "version: 1");
        Path log = scratch.resolve("large.csv");
        for (int megabytes : new int[] {200, 2000}) {
            long rows = write(log, megabytes * 1_000_000L);
            Markdown.row(
                    "%,d MB | %,d | %.0f s",
                    megabytes, rows, Child.seconds(scratch, "256m", "localize", "--site", site, log, "--out", "-"));
        }
        Files.delete(log);
    }

    /** Odometry and an IMU at 100 Hz. */
    private static long write(Path log, long bytes) throws IOException {
        Random random = new Random(1);
        long rows = 0;
        try (Writer out = Files.newBufferedWriter(log)) {
            out.write(
                    "time_s,speed_mps,gyro_x_radps,gyro_y_radps,gyro_z_radps,accel_x_mps2,accel_y_mps2,accel_z_mps2\n");
            for (long written = 0; written < bytes; rows++) {
                StringBuilder line = new StringBuilder(
                        Times.toDecimal(1_735_689_600_000_000L + 10_000 * rows).toPlainString());
                for (double mean : new double[] {1, 0, 0, 0.1, 0, 0, 9.8}) {
                    line.append(',').append((float) (mean + 0.01 * random.nextGaussian()));
                }
                out.append(line).append('\n');
                written += line.length() + 1;
            }
        }
        return rows;
    }
}
