package org.lodestream.mqtt;

import io.netty.channel.Channel;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.mqtt.Session.Subscription;
import org.lodestream.records.Text;

/** The endpoint's sessions and retained messages. It passes each message to those who subscribe, and lives on the event loop. */
final class Router {
    private static final long MAX_BYTES_FOR_CLIENT = 8 << 20;
    private static final long MAX_RETAINED_BYTES = 32 << 20;

    private record Subscriber(Session session, Subscription subscription) {}

    private final Map<String, Session> sessions = new HashMap<>();
    private final FilterTree<Subscriber> subscribers = new FilterTree<>();
    private final Map<String, Message> retained = new HashMap<>();
    private final Consumer<String> notes;
    private long retainedBytes;

    Router(SessionFile.Contents saved, Consumer<String> notes) {
        this.notes = notes;
        for (SessionFile.Lasting each : saved.sessions()) {
            Session session = open(each.clientId(), false, true);
            each.subscriptions().forEach(subscription -> subscribe(session, subscription));
            each.waiting().forEach(message -> send(session, message));
        }
        saved.retained().forEach(this::retain);
    }

    /** Without the messages, it is small enough to be written often. */
    SessionFile.Contents contents(boolean withMessages) {
        return new SessionFile.Contents(
                SessionFile.VERSION,
                sessions.values().stream()
                        .filter(session -> session.lasting)
                        .map(session -> new SessionFile.Lasting(
                                session.clientId,
                                List.copyOf(session.subscriptions.values()),
                                withMessages ? session.sending.unacknowledged() : List.of()))
                        .toList(),
                withMessages ? List.copyOf(retained.values()) : List.of());
    }

    /** The connection that has this client id now, if any. */
    @Nullable
    Channel channelOf(String clientId) {
        Session session = sessions.get(clientId);
        return session == null ? null : session.channel;
    }

    Session open(String clientId, boolean cleanStart, boolean lasting) {
        Session old = sessions.get(clientId);
        if (old != null && (cleanStart || !old.lasting)) {
            discard(old);
        }
        Session session = sessions.computeIfAbsent(clientId, Session::new);
        session.lasting = lasting;
        session.toldOfDrops = false;
        return session;
    }

    /** For the end of a connection, which another may have taken over from. */
    void leave(Session session, Channel channel) {
        if (channel.equals(session.channel)) {
            session.channel = null;
            session.sending.detach();
            if (!session.lasting) {
                discard(session);
            }
        }
    }

    private void discard(Session session) {
        List.copyOf(session.subscriptions.keySet()).forEach(filter -> unsubscribe(session, filter));
        sessions.remove(session.clientId, session);
    }

    void subscribe(Session session, Subscription subscription) {
        unsubscribe(session, subscription.filter());
        session.subscriptions.put(subscription.filter(), subscription);
        subscribers.add(subscription.filter(), new Subscriber(session, subscription));
    }

    void unsubscribe(Session session, String filter) {
        Subscription old = session.subscriptions.remove(filter);
        if (old != null) {
            subscribers.remove(filter, new Subscriber(session, old));
        }
    }

    void sendRetained(Session session, Subscription subscription) {
        FilterTree<Subscription> only = new FilterTree<>();
        only.add(subscription.filter(), subscription);
        Collection<Message> candidates = TopicRules.isName(subscription.filter())
                ? Stream.ofNullable(retained.get(subscription.filter())).toList()
                : retained.values();
        for (Message message : candidates) {
            only.match(
                    message.topic(), match -> send(session, message.with(Math.min(message.qos(), match.qos()), true)));
        }
    }

    /** The sender is null for the bridge's own messages. */
    void route(Message message, @Nullable Session sender) {
        if (message.retain()) {
            retain(message);
        }
        // A client whose filters overlap gets one copy, at the highest of their QoS.
        Map<Session, Subscription> best = new HashMap<>();
        subscribers.match(message.topic(), each -> {
            if (!each.subscription.noLocal() || !each.session.equals(sender)) {
                best.merge(each.session, each.subscription, (one, other) -> one.qos() >= other.qos() ? one : other);
            }
        });
        best.forEach((session, subscription) -> send(
                session,
                message.with(
                        Math.min(message.qos(), subscription.qos()),
                        message.retain() && subscription.retainAsPublished())));
    }

    /** Queues a message for one client's next connection. */
    void keepFor(String clientId, Message message) {
        send(open(clientId, false, true), message.with(1, false));
    }

    private void retain(Message message) {
        Message old = retained.remove(message.topic());
        retainedBytes -= old == null ? 0 : old.heapBytes();
        if (retainedBytes + message.heapBytes() > MAX_RETAINED_BYTES) {
            notes.accept("Warning: the message on " + Text.quote(message.topic()) + " is not retained, since "
                    + (MAX_RETAINED_BYTES >> 20) + " MB already are. Use a broker of your own");
        } else if (message.payload().length > 0) {
            retained.put(message.topic(), message);
            retainedBytes += message.heapBytes();
        }
    }

    private void send(Session session, Message message) {
        if (session.channel == null && message.qos() == 0) {
            return;
        }
        if (session.sending.heldBytes() < MAX_BYTES_FOR_CLIENT) {
            var unused = session.sending
                    .send(message)
                    .exceptionally(declined -> warnOfDrops(session, String.valueOf(declined.getMessage())));
        } else {
            warnOfDrops(session, (MAX_BYTES_FOR_CLIENT >> 20) + " MB wait for it already");
        }
    }

    private boolean warnOfDrops(Session session, String cause) {
        if (!session.toldOfDrops) {
            notes.accept("Warning: the MQTT client " + Text.quote(session.clientId) + " misses messages: " + cause
                    + ". Poses, events and rejections stay in Kafka");
        }
        session.toldOfDrops = true;
        return false;
    }
}
