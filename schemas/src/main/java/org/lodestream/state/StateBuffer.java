package org.lodestream.state;

/** Stored values, one after another, in an array that is used again. So what is kept for a few seconds makes no garbage. */
public final class StateBuffer implements Stored {
    private byte[] bytes = new byte[0];
    private int length;

    public int sizeBytes() {
        return length;
    }

    public void clear() {
        length = 0;
    }

    public void append(Stored value) {
        StateIo out = StateIo.appending(bytes, length);
        value.transfer(out);
        bytes = out.bytes;
        length = out.at;
    }

    /** Reads each value in turn into the given one. */
    public void readInto(Stored value) {
        for (int at = 0; at < length; ) {
            StateIo in = StateIo.reading(bytes, at, length);
            value.transfer(in);
            at = in.at;
        }
    }

    @Override
    public void transfer(StateIo io) {
        bytes = io.field(bytes, length);
        length = io.isReading() ? bytes.length : length;
    }
}
