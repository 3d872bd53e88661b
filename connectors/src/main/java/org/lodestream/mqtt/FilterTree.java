package org.lodestream.mqtt;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Values filed under topic filters, level by level, so that a message is not compared with every robot's subscriptions. */
final class FilterTree<T> {
    private final Map<String, FilterTree<T>> children = new HashMap<>();
    private final Set<T> values = new HashSet<>();

    void add(String filter, T value) {
        FilterTree<T> node = this;
        for (String level : levels(filter)) {
            node = node.children.computeIfAbsent(level, key -> new FilterTree<>());
        }
        node.values.add(value);
    }

    void remove(String filter, T value) {
        remove(levels(filter), 0, value);
    }

    private void remove(List<String> levels, int depth, T value) {
        if (depth == levels.size()) {
            values.remove(value);
            return;
        }
        children.computeIfPresent(levels.get(depth), (level, child) -> {
            child.remove(levels, depth + 1, value);
            return child.values.isEmpty() && child.children.isEmpty() ? null : child;
        });
    }

    void match(String topic, Consumer<T> found) {
        match(levels(topic), 0, found);
    }

    private void match(List<String> levels, int depth, Consumer<T> found) {
        // A wildcard does not reach the topics that start with a dollar.
        boolean wild = depth > 0 || !levels.get(0).startsWith("$");
        FilterTree<T> rest = wild ? children.get("#") : null;
        if (rest != null) {
            rest.values.forEach(found);
        }
        if (depth == levels.size()) {
            values.forEach(found);
            return;
        }
        for (String key : wild ? List.of(levels.get(depth), "+") : List.of(levels.get(depth))) {
            FilterTree<T> child = children.get(key);
            if (child != null) {
                child.match(levels, depth + 1, found);
            }
        }
    }

    private static List<String> levels(String topic) {
        return List.of(topic.split("/", -1));
    }
}
