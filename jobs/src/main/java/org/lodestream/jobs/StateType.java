package org.lodestream.jobs;

import java.util.stream.Stream;
import org.apache.flink.api.common.serialization.SerializerConfig;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.Text;
import org.lodestream.source.Handover;
import org.lodestream.stage.Rewindable;
import org.lodestream.stage.Ticks;
import org.lodestream.stage.odometry.DeadReckoningState;
import org.lodestream.stage.order.OrderState;
import org.lodestream.stage.predictor.PoseState;
import org.lodestream.stage.window.WindowState;
import org.lodestream.state.Codec;

/** One kind of value that the job stores. A snapshot knows it by its name, and by no class. */
final class StateType<T> extends TypeInformation<T> {
    private static final long serialVersionUID = 1;

    static final StateType<OrderState> ORDER = new StateType<>("order", Codec.of(OrderState::new));
    static final StateType<Rewindable<DeadReckoningState>> DEAD_RECKONING =
            new StateType<>("dead-reckoning", Rewindable.codec(DeadReckoningState::new));
    static final StateType<Rewindable<WindowState>> WINDOW =
            new StateType<>("magnetic-window", Rewindable.codec(WindowState::new));
    static final StateType<PoseState> FUSION = new StateType<>("fusion", Codec.of(PoseState::new));
    static final StateType<Ticks> TICKS = new StateType<>("ticks", Codec.of(() -> new Ticks("")));
    static final StateType<SilenceMonitor.Heard> HEARD = new StateType<>("heard", Codec.of(SilenceMonitor.Heard::new));
    static final StateType<Handover.Waiting> WAITING = new StateType<>("waiting", Handover.Waiting.CODEC);

    final String name;
    final transient Codec<T> codec;

    private StateType(String name, Codec<T> codec) {
        this.name = name;
        this.codec = codec;
    }

    static StateType<?> named(String name) {
        return Stream.<StateType<?>>of(ORDER, DEAD_RECKONING, WINDOW, FUSION, TICKS, HEARD, WAITING)
                .filter(type -> type.name.equals(name))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("the snapshot holds state of the kind "
                        + Text.quote(name) + ", which a later Lodestream wrote"));
    }

    private Object readResolve() {
        return named(name);
    }

    @Override
    public TypeSerializer<T> createSerializer(SerializerConfig config) {
        return new StateSerializer<>(this, null);
    }

    @Override
    @SuppressWarnings("unchecked") // Every stored class is final.
    public Class<T> getTypeClass() {
        return (Class<T>) codec.blank().get().getClass();
    }

    @Override
    public boolean isBasicType() {
        return false;
    }

    @Override
    public boolean isTupleType() {
        return false;
    }

    @Override
    public boolean isKeyType() {
        return false;
    }

    @Override
    public int getArity() {
        return 1;
    }

    @Override
    public int getTotalFields() {
        return 1;
    }

    @Override
    public boolean canEqual(Object other) {
        return other instanceof StateType<?>;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StateType<?> type && name.equals(type.name);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }

    @Override
    public String toString() {
        return name;
    }
}
