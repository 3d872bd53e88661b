package org.lodestream.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.generic.GenericDatumWriter;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.lodestream.avro.StateCodec;
import org.lodestream.avro.StateCopy;
import org.lodestream.fusion.FusionState;
import org.lodestream.magnetic.WindowState;
import org.lodestream.odometry.DeadReckoningState;
import org.lodestream.order.OrderState;
import org.lodestream.pipeline.Stages;
import org.lodestream.records.Batch;
import org.lodestream.records.Origin;
import org.lodestream.records.Row;
import org.lodestream.simulator.MagnetFloor;
import org.lodestream.simulator.MarkerCourse;
import org.lodestream.simulator.Scenario;
import org.lodestream.simulator.Simulation;
import org.lodestream.stage.Robot;
import org.lodestream.stage.Ticks;

/** It lies here because it needs the scenarios, to fill every kind of state. */
class StateCopyTest {
    static List<Scenario> scenarios() {
        return List.of(Simulation.campus(1), new MarkerCourse(1), MagnetFloor.designed(1));
    }

    /** Checks the copy taken at the call before, which the stages must not have changed since, and takes a new one. */
    private static final class Watched<S> {
        final Class<S> type;
        final StateCodec<S> codec;
        final Schema schema;
        S copy;
        byte[] stored;

        Watched(Class<S> type) {
            this.type = type;
            schema = new Schema.Parser().parse(StateCodec.schemaOf(type));
            codec = new StateCodec<>(type, StateCodec.schemaOf(type));
        }

        /** Avro's own reader and writer must take the same bytes for the same state. */
        byte[] throughAvro(byte[] bytes) throws IOException {
            Object generic = new GenericDatumReader<>(schema)
                    .read(null, DecoderFactory.get().binaryDecoder(bytes, null));
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            new GenericDatumWriter<>(schema).write(generic, EncoderFactory.get().directBinaryEncoder(out, null));
            assertThat(out.size()).isEqualTo(bytes.length);
            return out.toByteArray();
        }

        S check(S state) throws IOException {
            if (copy != null) {
                assertThat(codec.encode(copy)).isEqualTo(stored);
            }
            copy = StateCopy.of(type, state);
            stored = codec.encode(state);
            assertThat(codec.encode(codec.decode(throughAvro(stored)))).isEqualTo(stored);
            return state;
        }
    }

    @ParameterizedTest
    @MethodSource("scenarios")
    void aCopyIsWholeAndSharesNothingThatChanges(Scenario scenario, @TempDir Path folder) throws IOException {
        SeedTables.Trial trial = SeedTables.Trial.of(scenario, folder);
        Stages stages = Stages.of(trial.site());
        Robot robot = new Robot("robot", trial.site().profiles().get(0), pose -> {});
        var orders = new Watched<>(OrderState.class);
        var reckonings = new Watched<>(DeadReckoningState.class);
        var windows = new Watched<>(WindowState.class);
        var fusions = new Watched<>(FusionState.class);
        OrderState order = new OrderState();
        DeadReckoningState reckoning = null;
        WindowState window = null;
        FusionState fusion = null;
        List<Row> rows = trial.runs().get(0).rows();
        for (int from = 0, count = 1; from + count < rows.size(); from += count, count = 37) {
            Batch batch =
                    new Batch("robot", rows.subList(from, from + count), new Origin("in", 0, from, new byte[] {1}));
            Ticks ticks = stages.ordering().accept(order, batch, robot);
            orders.check(order);
            reckoning = reckonings.check(stages.deadReckoning().run(reckoning, ticks, robot));
            window = windows.check(stages.window().run(window, ticks, robot));
            fusion = fusions.check(stages.fusion().run(fusion, ticks, robot));
        }
    }
}
