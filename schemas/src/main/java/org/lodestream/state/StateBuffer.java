package org.lodestream.state;

/** One stored value, in an array that is used again for the next. So what is kept for a few seconds makes no garbage. */
public final class StateBuffer implements Stored {
    private byte[] bytes = new byte[0];
    private int length;

    public void write(Stored value) {
        StateIo out = StateIo.aside(value);
        length = out.at;
        if (length > bytes.length) {
            // A value that has grown once is likely to grow again.
            bytes = new byte[bytes.length == 0 ? length : length + length / 4];
        }
        System.arraycopy(out.bytes, 0, bytes, 0, length);
    }

    public void readInto(Stored value) {
        value.transfer(StateIo.reading(bytes, length));
    }

    @Override
    public void transfer(StateIo io) {
        bytes = io.field(bytes, length);
        length = io.isReading() ? bytes.length : length;
    }
}
