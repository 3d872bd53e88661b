package org.lodestream.ros;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Reads a message's fields in turn, as ROS 1 packs them or as CDR aligns them. Past the end it throws an unchecked exception. */
final class Fields {
    private final ByteBuffer bytes;
    private final boolean cdr;
    private final int maxAlignment;

    Fields(byte[] data, boolean cdr) {
        this.cdr = cdr;
        // CDR starts with four bytes, of which the second gives the byte order and the version.
        int form = cdr ? ByteBuffer.wrap(data).getInt() >> 16 : 1;
        if (form != 0 && form != 1 && form != 6 && form != 7) {
            throw new IllegalArgumentException("not plain CDR");
        }
        bytes = ByteBuffer.wrap(data)
                .position(cdr ? 4 : 0)
                .slice()
                .order(form % 2 == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
        maxAlignment = !cdr ? 1 : form < 6 ? 8 : 4;
    }

    record Header(long stampNs, String frame) {}

    Header header() {
        if (!cdr) {
            // ROS 1's sequence number.
            int32();
        }
        return new Header(Integer.toUnsignedLong(int32()) * 1_000_000_000 + Integer.toUnsignedLong(int32()), frame());
    }

    /** Without ROS 1's leading slash or CDR's closing zero. */
    String frame() {
        int length = int32();
        if (length < 0 || length > Math.min(500, bytes.remaining())) {
            throw new IllegalArgumentException("a frame's name is too long");
        }
        byte[] utf8 = new byte[length];
        bytes.get(utf8);
        String name = new String(utf8, UTF_8).replace("\0", "");
        return name.startsWith("/") ? name.substring(1) : name;
    }

    int int8() {
        return bytes.get();
    }

    int int16() {
        return aligned(2).getShort();
    }

    int int32() {
        return aligned(4).getInt();
    }

    double[] doubles(int count) {
        double[] values = new double[count];
        Arrays.setAll(values, i -> aligned(8).getDouble());
        return values;
    }

    private ByteBuffer aligned(int size) {
        return bytes.position(bytes.position() + Math.floorMod(-bytes.position(), Math.min(size, maxAlignment)));
    }
}
