package org.lodestream.ros;

import java.io.Closeable;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.lodestream.packing.Packing;

/** The messages of a recording, in the order recorded. */
interface Messages extends Closeable {
    /** Numbered from 1 among all the file's messages, or by its line in a CSV file. */
    record Raw(Container.Channel channel, long number, long recordedNs, Supplier<Fields> fields) {}

    interface Opener {
        /** The predicate is asked once for each message, and the others are passed over unread. */
        Messages open(Predicate<Container.Channel> wanted) throws IOException;
    }

    @Nullable
    Raw next() throws IOException;

    /** Those that have been declared so far, with or without a message. */
    Collection<Container.Channel> channels();

    /** What is wrong with the files. */
    List<String> notes();

    /** ROS 2 may pack each message by itself, and no plain CDR starts as zstd does. */
    static Raw packed(Container.Channel channel, long number, long recordedNs, byte[] data) {
        boolean cdr = channel.encoding().equals("cdr");
        return new Raw(
                channel,
                number,
                recordedNs,
                () -> new PackedFields(cdr ? Packing.unpackIfZstd(data, Bytes.MAX_RECORD_BYTES) : data, cdr));
    }
}
