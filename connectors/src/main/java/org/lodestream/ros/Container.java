package org.lodestream.ros;

import java.io.IOException;
import java.util.Collection;
import java.util.Map;
import java.util.Set;

/** The records of one file format. */
interface Container {
    int MAX_TOPICS = 20_000;

    /** A topic. The type is spelled as in ROS 1, and the encoding is "ros1", "cdr", or one that is not read. */
    record Channel(String topic, String type, String encoding) {
        private static final int MAX_NAME_CHARS = 500;

        static Channel of(String topic, String type, String encoding) throws IOException {
            if (topic.length() + type.length() + encoding.length() > MAX_NAME_CHARS) {
                throw new IOException("a topic's name is over the limit of " + MAX_NAME_CHARS + " characters");
            }
            return new Channel(topic, type.replace("/msg/", "/"), encoding);
        }

        boolean isRos() {
            return Set.of("ros1", "cdr", RostopicCsv.ENCODING).contains(encoding);
        }
    }

    sealed interface Part {}

    /** Its data must be read or passed over before the next record. */
    record Message(Channel channel, long recordedNs, Bytes data) implements Part {}

    /** A checksum of 0 is none. */
    record Chunk(String compression, long plainBytes, long checksum, Bytes stored, Bytes record) implements Part {}

    enum Mark implements Part {
        /** Nothing that the caller needs. */
        OTHER,
        /** The recorder closed the file: only indexes follow. */
        END
    }

    Part read(Bytes in) throws IOException;

    /** Those declared so far. */
    Collection<Channel> channels();

    static <T> void remember(Map<Long, T> known, long id, T value) throws IOException {
        known.put(id, value);
        if (known.size() > MAX_TOPICS) {
            throw new IOException("it is over the limit of " + MAX_TOPICS + " topics");
        }
    }
}
