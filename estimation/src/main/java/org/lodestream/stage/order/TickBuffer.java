package org.lodestream.stage.order;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.lodestream.records.Samples;
import org.lodestream.stage.Tick;
import org.lodestream.state.StateIo;
import org.lodestream.state.Stored;

/**
 * The readings of some ticks, sorted by time, in one array that is used again. So what waits for a few seconds is no work for the garbage
 * collector. A tick is its time, a word with its own length and that of the tick before it, and its packed samples.
 */
final class TickBuffer implements Stored {
    private static final int HEAD_WORDS = 2;

    private long[] words = new long[0];
    private int end;
    private int lastAt;
    private int size;

    int size() {
        return size;
    }

    int sizeBytes() {
        return end * Long.BYTES;
    }

    void clear() {
        end = 0;
        lastAt = 0;
        size = 0;
    }

    boolean endsBefore(long timeUs) {
        return size == 0 || words[lastAt] < timeUs;
    }

    /** None if there is no tick at that time. */
    Samples at(long timeUs) {
        int at = startAfter(timeUs - 1);
        return at < end && words[at] == timeUs
                ? read(at, at + length(at)).get(0).samples()
                : Samples.NONE;
    }

    /** They take the place of any that the time has. */
    void put(long timeUs, Samples samples) {
        int at = startAfter(timeUs - 1);
        int replaced = at < end && words[at] == timeUs ? length(at) : 0;
        int before = at < end ? lengthBefore(at) : end - lastAt;
        int length = HEAD_WORDS + samples.wordCount();
        int growth = length - replaced;
        if (end + growth > words.length) {
            words = Arrays.copyOf(words, (end + growth) * 5 / 4 + 4 * length);
        }
        if (at + replaced < end) {
            System.arraycopy(words, at + replaced, words, at + length, end - at - replaced);
            setLengths(at + length, length(at + length), length);
            lastAt += growth;
        } else {
            lastAt = at;
        }
        words[at] = timeUs;
        setLengths(at, length, before);
        samples.copyTo(words, at + HEAD_WORDS);
        end += growth;
        size += replaced == 0 ? 1 : 0;
    }

    /** Copies of the ticks after the first time, up to and with the second. */
    List<Tick> between(long afterUs, long upToUs) {
        int from = startAfter(afterUs);
        return read(from, Math.max(from, startAfter(upToUs)));
    }

    List<Tick> all() {
        return read(0, end);
    }

    List<Tick> removeUpTo(long timeUs) {
        int cut = 0;
        while (cut < end && words[cut] <= timeUs) {
            cut += length(cut);
        }
        List<Tick> removed = read(0, cut);
        System.arraycopy(words, cut, words, 0, end - cut);
        end -= cut;
        lastAt = Math.max(0, lastAt - cut);
        size -= removed.size();
        return removed;
    }

    private List<Tick> read(int from, int to) {
        long[] copy = Arrays.copyOfRange(words, from, to);
        List<Tick> ticks = new ArrayList<>(from == to ? 0 : (to - from) / length(from) + 1);
        for (int at = from; at < to; at += length(at)) {
            ticks.add(new Tick(words[at], new Samples(copy, at - from + HEAD_WORDS, at - from + length(at))));
        }
        return ticks;
    }

    /** Where the first tick after that time starts. Nearly all that is asked for is new, so it walks back from the end. */
    private int startAfter(long timeUs) {
        int start = end;
        for (int at = lastAt; start > 0 && words[at] > timeUs; at -= lengthBefore(at)) {
            start = at;
        }
        return start;
    }

    private int length(int at) {
        return (int) words[at + 1];
    }

    /** It means nothing for the first tick. */
    private int lengthBefore(int at) {
        return (int) (words[at + 1] >>> Integer.SIZE);
    }

    private void setLengths(int at, int length, int before) {
        words[at + 1] = (long) before << Integer.SIZE | length;
    }

    @Override
    public void transfer(StateIo io) {
        if (io.version() < 3) {
            List<Tick> ticks = all();
            io.list(ticks, Tick.CODEC);
            ticks.forEach(tick -> put(tick.timeUs(), tick.samples()));
            return;
        }
        words = io.words(words, end);
        end = io.isReading() ? words.length : end;
        lastAt = io.field(lastAt);
        size = io.field(size);
    }
}
