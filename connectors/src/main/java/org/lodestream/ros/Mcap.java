package org.lodestream.ros;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.snakeyaml.engine.v2.exceptions.Mark;

/** The MCAP format: each record is an opcode, a length and fields. */
final class Mcap implements Container {
    static final String MAGIC = "\u0089MCAP0\r\n";

    private static final int FOOTER = 0x02;
    private static final int SCHEMA = 0x03;
    private static final int CHANNEL = 0x04;
    private static final int MESSAGE = 0x05;
    private static final int CHUNK = 0x06;
    private static final int DATA_END = 0x0F;

    private final Map<Long, String> types = new HashMap<>();
    private final Map<Long, Channel> channels = new HashMap<>();

    @Override
    public Collection<Channel> channels() {
        return channels.values();
    }

    @Override
    public Part read(Bytes in) throws IOException {
        int opcode = (int) in.unsigned(1);
        Bytes record = in.part(in.unsigned(8));
        switch (opcode) {
            case 0 -> throw new IOException("a record has no opcode");
            case SCHEMA ->
                Container.remember(
                        types,
                        record.unsigned(2),
                        Channel.of("", record.text(), "").type());
            case CHANNEL -> {
                long id = record.unsigned(2);
                String type = types.getOrDefault(record.unsigned(2), "unknown");
                Container.remember(channels, id, Channel.of(record.text(), type, record.text()));
            }
            case MESSAGE -> {
                Channel channel = channels.get(record.unsigned(2));
                // The sequence number comes before the time of recording, and the time of publishing after it.
                record.take(4);
                long recordedNs = record.unsigned(8);
                record.take(8);
                if (channel != null) {
                    return new Message(channel, recordedNs, record);
                }
            }
            case CHUNK -> {
                // The times of its first and last message.
                record.take(16);
                long plainBytes = record.unsigned(8);
                long checksum = record.unsigned(4);
                return new Chunk(record.text(), plainBytes, checksum, record.part(record.unsigned(8)), record);
            }
            default -> {}
        }
        record.skipRest();
        return opcode == DATA_END || opcode == FOOTER ? Mark.END : Mark.OTHER;
    }
}
