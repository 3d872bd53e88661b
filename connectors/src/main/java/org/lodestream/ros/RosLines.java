package org.lodestream.ros;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.lodestream.csv.Lines;
import org.lodestream.flat.StampOrder;
import org.lodestream.layout.Purpose;
import org.lodestream.layout.RosSettings;
import org.lodestream.records.Cells;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;

/** The rows of a ROS recording, in the order of their stamps. A row's "line" is its message's number in its file. */
public final class RosLines implements Lines {
    private record Route(String robot, String frame, Use use) {}

    private final TopicPlan plan;
    private final RosSettings.Clock clock;
    private final Purpose purpose;
    private final Messages messages;
    /** By topic, with an empty parent and child unless it is a link of the transform tree. */
    private final Map<Contents.Link, Route> routes = new HashMap<>();
    /** By robot, its stamps' clock less the recorder's, which differ under simulated time. */
    private final Map<String, Long> clockOffsetsNs = new HashMap<>();

    private final StampOrder order = new StampOrder();
    private long number;
    private long empty;
    private boolean ended;

    RosLines(
            TopicPlan plan,
            Function<Predicate<Container.Channel>, Messages> opener,
            RosSettings.Clock clock,
            Purpose purpose) {
        this.plan = plan;
        this.clock = clock;
        this.purpose = purpose;
        Map<String, String> types = new HashMap<>();
        for (Choice.Taken taken : plan.taken()) {
            Topic topic = taken.topic();
            boolean link = topic.kind() == Kind.TRANSFORMS;
            routes.put(
                    new Contents.Link(topic.name(), link ? topic.frame : "", link ? topic.child : ""),
                    new Route(taken.robot(), topic.frame, taken.use().get()));
            types.put(topic.name(), topic.channel.type());
            if (topic.clockOffsetNs != null && clock == RosSettings.Clock.HEADER) {
                clockOffsetsNs.putIfAbsent(taken.robot(), topic.clockOffsetNs);
            }
        }
        messages = opener.apply(channel -> channel.isRos() && channel.type().equals(types.get(channel.topic())));
    }

    public TopicPlan plan() {
        return plan;
    }

    @Override
    public @Nullable Cells next() throws IOException {
        while (!ended && order.wantsMore()) {
            Messages.Raw raw = messages.next();
            ended = raw == null;
            if (raw != null) {
                add(raw);
            }
        }
        Cells cells = order.poll();
        number = order.number();
        return cells;
    }

    private void add(Messages.Raw raw) {
        number = raw.number();
        Container.Channel channel = raw.channel();
        for (Message.Stamped stamped : Decoder.decode(channel, raw.fields())) {
            Route route = routes.get(
                    Kind.of(channel) == Kind.TRANSFORMS
                            ? Contents.linkOf(channel, stamped)
                            : new Contents.Link(channel.topic(), "", ""));
            if (route == null) {
                continue;
            }
            if (Kind.of(channel) == Kind.POSE && !stamped.header().frame().equals(route.frame)) {
                throw new InputException("the pose on " + Text.quote(channel.topic()) + " is in the frame "
                        + Text.quote(stamped.header().frame()) + ", and the topic is read in "
                        + Text.quote(route.frame));
            }
            if (stamped.header().stampNs() != 0 && clock == RosSettings.Clock.HEADER) {
                clockOffsetsNs.put(route.robot, stamped.header().stampNs() - raw.recordedNs());
            }
            long timeNs = raw.recordedNs() + clockOffsetsNs.getOrDefault(route.robot, 0L);
            List<Map<String, Double>> rows = route.use.rows(stamped.message(), timeNs);
            rows.forEach(row -> order.add(timeNs, raw.recordedNs(), raw.number(), route.robot, row));
            empty += rows.isEmpty()
                            && Set.of(Kind.GNSS, Kind.POSE, Kind.ODOMETRY).contains(Kind.of(channel))
                    ? 1
                    : 0;
        }
    }

    @Override
    public long number() {
        return number;
    }

    @Override
    public List<String> notes() {
        List<String> notes = new ArrayList<>(messages.notes());
        notes.addAll(plan.notes());
        if (purpose != Purpose.POSES || routes.isEmpty()) {
            notes.addAll(plan.leftOut());
        }
        if (empty > 0) {
            notes.add(empty + " messages say that they have no fix or no value");
        }
        return notes;
    }

    @Override
    public void close() throws IOException {
        messages.close();
    }
}
