package org.lodestream.mqtt;

/** An MQTT application message. */
@SuppressWarnings("ArrayRecordComponent")
record Message(String topic, byte[] payload, int qos, boolean retain) {
    /** Roughly what the objects round a waiting payload take. */
    private static final int OVERHEAD_BYTES = 400;

    /** Only the newest state matters, so it is sent at most once and retained. */
    static Message state(String topic, byte[] payload) {
        return new Message(topic, payload, 0, true);
    }

    static Message notice(String topic, byte[] payload) {
        return new Message(topic, payload, 1, false);
    }

    Message with(int otherQos, boolean retained) {
        return new Message(topic, payload, otherQos, retained);
    }

    int heapBytes() {
        return OVERHEAD_BYTES + 2 * topic.length() + payload.length;
    }
}
