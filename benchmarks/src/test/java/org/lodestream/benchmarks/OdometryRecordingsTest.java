package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.files.Table;
import org.lodestream.geometry.Pose2;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.records.Estimate;
import org.lodestream.records.Pose;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** An iRobot Create's own odometry, in steps of 1 mm and 1°. In discus, half of the stamps repeat. */
@Timeout(200)
@Tag("slow")
class OdometryRecordingsTest {
    @ParameterizedTest
    @ValueSource(strings = {"lobby", "discus"})
    void throughKafkaAndFlinkTheDeadReckonedPathIsTheRobotsOwnOdometry(String set, @TempDir Path folder)
            throws Exception {
        Path siteFile = RecordingSet.siteFile(set);
        Site site = SiteFile.read(siteFile, "magnetic={}");
        Map<String, Path> logs = Map.of(
                "one",
                Shared.recordings().resolve(set + "/run-1/log.csv"),
                "two",
                Shared.recordings().resolve(set + "/run-2/log.csv"));
        List<Pose> poses = new ArrayList<>();
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            for (Map.Entry<String, Path> log : logs.entrySet()) {
                RecordingSet.command(Stream.of(
                        "send",
                        "--site",
                        siteFile,
                        "--bootstrap",
                        broker.cluster().bootstrap(),
                        "--robot",
                        log.getKey(),
                        log.getValue()));
            }
            try (EmbeddedJob job = EmbeddedJob.start(
                    site, broker.cluster(), folder.resolve("job"), KafkaJob.Until.PRESENT_END, note -> {})) {
                job.awaitEnd();
            }
            broker.cluster().readAll(site.topics().poses(), bytes -> poses.add(RecordCodec.decodePose(bytes)));
        }

        logs.forEach((id, log) -> {
            Map<Long, List<Pose2>> sent = new HashMap<>();
            Table.forEach(
                    log,
                    cells -> sent.computeIfAbsent(cells.timeUs(), time -> new ArrayList<>())
                            .add(new Pose2(
                                    cells.number("odom_x_m"), cells.number("odom_y_m"), cells.number("odom_yaw_rad"))));
            assertThat(poses)
                    .filteredOn(pose -> pose.robotId().equals(id))
                    .hasSizeGreaterThan(4000)
                    .allSatisfy(pose -> {
                        Pose2 reckoned = new Pose2(
                                pose.estimates().get(Estimate.ODOM_X_M),
                                pose.estimates().get(Estimate.ODOM_Y_M),
                                pose.estimates().get(Estimate.ODOM_YAW_RAD));
                        assertThat(sent.get(pose.timeUs()))
                                .map(reckoned::to)
                                .anyMatch(off -> off.lengthM() < 1e-6 && Math.abs(off.yawRad()) < 1e-6);
                        assertThat(Math.abs(pose.estimates().get(Estimate.SPEED_MPS)))
                                .isLessThan(0.5);
                    });
        });
    }
}
