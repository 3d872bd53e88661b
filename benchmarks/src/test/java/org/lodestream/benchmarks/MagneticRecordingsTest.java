package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.lodestream.cli.Main;
import org.lodestream.embedded.EmbeddedBroker;
import org.lodestream.embedded.EmbeddedJob;
import org.lodestream.evaluation.Comparison;
import org.lodestream.evaluation.Miss;
import org.lodestream.evaluation.Score;
import org.lodestream.jobs.KafkaJob;
import org.lodestream.kafka.RecordCodec;
import org.lodestream.records.Pose;
import org.lodestream.site.Site;

@Timeout(300)
@Tag("slow")
class MagneticRecordingsTest {
    @ParameterizedTest
    @ValueSource(strings = {"lab", "corridor"})
    void everyRunIsWithinTwentyCentimetresThroughKafkaAndFlink(String name, @TempDir Path folder) throws Exception {
        RecordingSet set = Shared.set(name);
        Site site = set.site("job.parallelism=2");
        List<Pose> poses = new ArrayList<>();
        try (EmbeddedBroker broker = EmbeddedBroker.start(folder.resolve("kafka"), 0)) {
            for (Recording run : set.runs()) {
                PrintWriter quiet = new PrintWriter(Writer.nullWriter());
                assertThat(Main.run(
                                quiet,
                                quiet,
                                "send",
                                "--bootstrap",
                                broker.cluster().bootstrap(),
                                "--robot",
                                run.name(),
                                run.folder() + "/start.csv",
                                run.folder() + "/log.csv"))
                        .isZero();
            }
            try (EmbeddedJob job = EmbeddedJob.start(
                    site, broker.cluster(), folder.resolve("job"), KafkaJob.Until.PRESENT_END, note -> {})) {
                job.awaitEnd();
            }
            broker.cluster().readAll(site.topics().poses(), bytes -> poses.add(RecordCodec.decodePose(bytes)));
        }
        assertThat(set.runs()).isNotEmpty().allSatisfy(run -> {
            List<Miss> misses = Comparison.of(
                    poses.stream()
                            .filter(pose -> pose.robotId().equals(run.name()))
                            .toList(),
                    run.truth());
            assertThat(Score.of(misses).rmsM()).isLessThanOrEqualTo(0.20);
            assertThat(misses).isEqualTo(run.misses(site));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"lab", "corridor"})
    void aRobotWithNoStartIsFoundAndNeverFalsely(String name) throws IOException {
        RecordingSet set = Shared.set(name);
        for (Recording run : set.runs()) {
            List<ColdStart> starts = ColdStart.along(run, set.site());
            assertThat(starts)
                    .as(run.name())
                    .allMatch(start -> start.worstTrackingM() <= 2)
                    .filteredOn(start -> start.foundAfterM() <= 15)
                    .hasSizeGreaterThanOrEqualTo(19)
                    .allMatch(start -> start.trackingShare() >= 0.9);
        }
    }

    @Test
    void aLargeHardIronBiasIsLearned() throws IOException {
        RecordingSet corridor = Shared.set("corridor");
        Recording biased = corridor.runs().get(0).withMagnetometerBias(MagneticTables.ADDED_BIAS_UT);
        assertThat(Score.of(biased.misses(corridor.site())).rmsM()).isLessThanOrEqualTo(0.30);
    }

    @Test
    void aMapOfSingleLinesFindsMostRobotsSoonAndNoneFalsely() throws IOException {
        RecordingSet mall = Shared.set("mall");
        assertThat(ColdStart.along(mall.runs().get(0), mall.site()))
                .allMatch(start -> start.worstTrackingM() <= 2)
                .filteredOn(start -> start.foundAfterM() <= 15)
                .hasSizeGreaterThanOrEqualTo(14);
    }
}
