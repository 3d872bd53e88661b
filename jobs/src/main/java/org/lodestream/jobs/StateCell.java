package org.lodestream.jobs;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.lodestream.state.Codec;

/**
 * One value of keyed state, as Flink holds it. While a checkpoint is being written, Flink copies each value that the job asks for, and
 * writes the original. Here the original turns into its bytes, and the copy takes the objects over. So a robot's state is encoded once for
 * a checkpoint, and never built again.
 */
final class StateCell<T> {
    final Codec<T> codec;

    /** One of the two is there. */
    private @Nullable T value;

    private byte @Nullable [] bytes;

    StateCell(Codec<T> codec, T value) {
        this.codec = codec;
        this.value = value;
    }

    synchronized T value() {
        if (value == null) {
            value = codec.read(bytes());
            bytes = null;
        }
        return value;
    }

    /** The checkpoint's own thread calls it too. */
    synchronized byte[] bytes() {
        return bytes != null ? bytes : codec.write(requireNonNull(value));
    }

    /** The two share nothing. What {@link #value} has returned so far belongs to the copy from now on. */
    synchronized StateCell<T> copy() {
        StateCell<T> copy = new StateCell<>(codec, value());
        bytes = bytes();
        value = null;
        return copy;
    }
}
