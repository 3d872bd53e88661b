package org.lodestream.mqtt;

import io.netty.channel.Channel;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What the endpoint knows of one client id. A lasting session outlives its connections. */
final class Session {
    record Subscription(String filter, int qos, boolean noLocal, boolean retainAsPublished) {}

    final String clientId;
    final Map<String, Subscription> subscriptions = new HashMap<>();
    final SendWindow sending = new SendWindow();
    /** The ids of its messages of QoS 2 that have been passed on, and which it may still repeat. */
    final Set<Integer> unreleased = new HashSet<>();

    boolean lasting;
    boolean toldOfDrops;

    @Nullable
    Channel channel;

    Session(String clientId) {
        this.clientId = clientId;
    }
}
