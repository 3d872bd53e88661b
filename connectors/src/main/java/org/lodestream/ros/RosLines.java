package org.lodestream.ros;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.lodestream.csv.Lines;
import org.lodestream.layout.Purpose;
import org.lodestream.layout.RosSettings;
import org.lodestream.records.ByteInput;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.records.Times;

/** The rows of a ROS recording, in the order of their stamps. A row's "line" is its message's number in the file. */
public final class RosLines implements Lines {
    /** A message may be recorded this long after a later-stamped one, and is still put before it. */
    private static final long SORT_WINDOW_NS = 10_000_000_000L;

    private static final int MAX_WAITING = 20_000;

    private record Entry(long stampNs, long number, long recordedNs, Map<String, Double> values) {}

    private final RosSettings settings;
    private final TopicChoice choice;
    private final MessageReader reader;
    private final Contents contents = new Contents();
    private final PriorityQueue<Entry> waiting =
            new PriorityQueue<>(Comparator.comparingLong(Entry::stampNs).thenComparingLong(Entry::number));
    private long recordedNs;

    /** The stamps' clock less the recorder's, which differ under simulated time. */
    private long clockOffsetNs;

    private long number;
    private long empty;
    private boolean any;
    private boolean ended;

    private RosLines(Bytes file, Container container, RosSettings settings, Purpose purpose) {
        this.settings = settings;
        choice = new TopicChoice(settings, purpose);
        reader = new MessageReader(file, container, channel -> {
            boolean wanted = choice.of(channel) != TopicChoice.Use.NONE;
            contents.count(channel, wanted);
            return wanted;
        });
    }

    /** Null, with the stream untouched, unless it starts as a bag or an MCAP file does. */
    public static @Nullable RosLines openIfRecording(BufferedInputStream in, RosSettings settings, Purpose purpose)
            throws IOException {
        boolean bag = ByteInput.startsWith(in, Bag.MAGIC);
        if (!bag && !ByteInput.startsWith(in, Mcap.MAGIC)) {
            return null;
        }
        Bytes file = new Bytes(in, Bytes.TO_THE_END);
        file.take((bag ? Bag.MAGIC : Mcap.MAGIC).length());
        return new RosLines(file, bag ? new Bag() : new Mcap(), settings, purpose);
    }

    public Contents contents() {
        return contents;
    }

    @Override
    public @Nullable Cells next() throws IOException {
        while (!ended
                && waiting.size() < MAX_WAITING
                && (waiting.isEmpty() || recordedNs - waiting.element().recordedNs < SORT_WINDOW_NS)) {
            MessageReader.Raw raw = reader.next();
            ended = raw == null;
            if (raw != null) {
                add(raw);
            }
        }
        Entry entry = waiting.poll();
        if (entry == null) {
            return null;
        }
        any = true;
        number = entry.number;
        Map<String, String> values = new LinkedHashMap<>();
        values.put(
                "time_s",
                Times.toDecimal(Math.floorDiv(entry.stampNs + 500, 1000)).toPlainString());
        entry.values.forEach((name, value) -> values.put(name, value.toString()));
        return new Cells(values);
    }

    private void add(MessageReader.Raw raw) {
        Container.Channel channel = raw.channel();
        Kind kind = Kind.of(channel.type());
        recordedNs = raw.recordedNs();
        try {
            Fields in = new Fields(raw.data(), channel.encoding().equals("cdr"));
            if (kind == null) {
                contents.addTransforms(in, channel.topic().endsWith("tf_static"));
                return;
            }
            Fields.Header header = in.header();
            contents.noteFrame(channel.topic(), header.frame());
            if (header.stampNs() != 0 && settings.clock() == RosSettings.Clock.HEADER) {
                clockOffsetNs = header.stampNs() - recordedNs;
            }
            Map<String, Double> values = choice.of(channel) == TopicChoice.Use.TRAJECTORY
                    ? kind.trackPoint(in)
                    : kind.readings(in, channel.type());
            if (values.isEmpty()) {
                empty++;
            } else {
                waiting.add(new Entry(recordedNs + clockOffsetNs, raw.number(), recordedNs, values));
            }
        } catch (BufferUnderflowException | IllegalArgumentException e) {
            number = raw.number();
            throw new InputException(
                    "the message on " + Text.quote(channel.topic()) + " is not a whole " + channel.type(), e);
        }
    }

    @Override
    public long number() {
        return number;
    }

    @Override
    public List<String> notes() {
        List<String> notes = new ArrayList<>(reader.notes());
        notes.addAll(choice.notes());
        if (empty > 0) {
            notes.add(empty + " messages say that they have no fix or no value");
        }
        if (!any) {
            notes.add("nothing was read of its topics: "
                    + contents.topics().stream()
                            .limit(20)
                            .map(topic -> topic.name() + " (" + topic.type() + ")")
                            .toList());
        }
        return notes;
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }
}
