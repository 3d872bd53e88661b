package org.lodestream.ros;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.snakeyaml.engine.v2.exceptions.Mark;

/** The ROS 1 bag format, version 2.0: each record is a header of named fields, and then data. */
final class Bag implements Container {
    static final String MAGIC = "#ROSBAG V2.0\n";

    private static final int MESSAGE = 2;
    private static final int FILE_HEADER = 3;
    private static final int CHUNK = 5;
    private static final int CHUNK_INFO = 6;
    private static final int CONNECTION = 7;

    private final Map<Long, Channel> channels = new HashMap<>();

    @Override
    public Collection<Channel> channels() {
        return channels.values();
    }

    @Override
    public Part read(Bytes in) throws IOException {
        Map<String, byte[]> header = fields(in.take(in.unsigned(4)));
        long size = in.unsigned(4);
        int op = (int) number(header, "op", 1);
        if (op == CHUNK) {
            String compression = text(header, "compression");
            // A recorder that was killed never wrote its last chunk's sizes.
            Bytes stored = in.part(size == 0 ? in.remaining() : size);
            return new Chunk(
                    compression.equals("none") ? "" : compression,
                    size == 0 ? Bytes.TO_THE_END : number(header, "size", 4),
                    0,
                    stored,
                    stored);
        }
        Bytes data = in.part(size);
        Channel channel = op == MESSAGE ? channels.get(number(header, "conn", 4)) : null;
        if (channel != null) {
            long time = number(header, "time", 8);
            return new Message(channel, (time & 0xFFFFFFFFL) * 1_000_000_000 + (time >>> 32), data);
        }
        if (op == CONNECTION) {
            Container.remember(
                    channels,
                    number(header, "conn", 4),
                    Channel.of(text(header, "topic"), text(fields(data.take(size)), "type"), "ros1"));
        } else if (op == FILE_HEADER && header.containsKey("encryptor")) {
            throw new IOException("the bag is encrypted; run \"rosbag decrypt\"");
        }
        data.skipRest();
        return op == CHUNK_INFO ? Mark.END : Mark.OTHER;
    }

    private static Map<String, byte[]> fields(byte[] header) throws IOException {
        Map<String, byte[]> fields = new HashMap<>();
        for (Bytes in = new Bytes(new ByteArrayInputStream(header), header.length);
                in.remaining() > 0 && fields.size() < 100; ) {
            byte[] field = in.take(in.unsigned(4));
            int equals = new String(field, 0, Math.min(field.length, 64), StandardCharsets.ISO_8859_1).indexOf('=');
            if (equals < 0) {
                throw new IOException("a header field has no name");
            }
            fields.put(new String(field, 0, equals, UTF_8), Arrays.copyOfRange(field, equals + 1, field.length));
        }
        return fields;
    }

    private static long number(Map<String, byte[]> fields, String name, int size) throws IOException {
        byte[] value = field(fields, name);
        return new Bytes(new ByteArrayInputStream(value), value.length).unsigned(size);
    }

    private static String text(Map<String, byte[]> fields, String name) throws IOException {
        return new String(field(fields, name), UTF_8);
    }

    private static byte[] field(Map<String, byte[]> fields, String name) throws IOException {
        byte[] value = fields.get(name);
        if (value == null) {
            throw new IOException("a record has no " + name + " field");
        }
        return value;
    }
}
