package org.lodestream.ros;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Tells the robots of a fleet, such as /amr1/odom and /amr2/odom, from the devices of one, such as /wheel/odom and /camera/odom. */
final class Namespaces {
    /** One robot's odometries agree on the way driven within this factor. */
    private static final double SAME_WAY = 1.3;

    private Namespaces() {}

    /** Empty for a recording of one robot. */
    static List<String> robots(List<Topic> topics, List<Topic> links) {
        // By what follows the namespace, and then by the namespace.
        Map<String, Map<String, Topic>> alike = new TreeMap<>();
        for (Topic topic : topics) {
            if (topic.filled > 0 && topic.kind() != Kind.POSE && !Names.isTruth(topic.name()) && !topic.isCommand()) {
                file(alike, Fields.plain(topic.name()), topic);
            }
        }
        for (Topic link : links) {
            if (Names.isOdomFrame(link.frame) && link.moves) {
                file(alike, link.child.contains("/") ? link.child : Fields.plain(link.name()), link);
            }
        }
        Set<String> robots = new TreeSet<>();
        for (Map<String, Topic> group : alike.values()) {
            long sharedTopics = alike.values().stream()
                    .filter(other -> other.keySet().containsAll(group.keySet()))
                    .count();
            if (group.size() > 1
                    && group.values().stream().allMatch(Namespaces::showsMotion)
                    && (sharedTopics > 1 || areApart(group))) {
                robots.addAll(group.keySet());
            }
        }
        // Where the odometry belongs to none of them, they are that one robot's devices.
        boolean ownerless = topics.stream()
                .anyMatch(topic -> (topic.kind() == Kind.ODOMETRY || topic.kind() == Kind.JOINTS)
                        && topic.filled > 0
                        && !Names.isTruth(topic.name())
                        && owner(topic.name(), List.copyOf(robots)) == null);
        return ownerless ? List.of() : List.copyOf(robots);
    }

    /** The robot whose name is a part of a topic's or a frame's, or null. */
    static @Nullable String owner(String name, List<String> robots) {
        return robots.stream()
                .filter(robot -> ("/" + name + "/").contains("/" + robot + "/"))
                .findFirst()
                .orElse(null);
    }

    private static void file(Map<String, Map<String, Topic>> alike, String name, Topic topic) {
        List<String> parts = List.of(name.split("/", -1));
        for (int i = 0; i + 1 < parts.size(); i++) {
            if (!parts.get(i).isBlank() && !Names.isPartOfRobot(parts.get(i))) {
                alike.computeIfAbsent(topic.kind() + " " + parts.subList(i + 1, parts.size()), key -> new TreeMap<>())
                        .put(parts.get(i), topic);
            }
        }
    }

    private static boolean showsMotion(Topic topic) {
        return topic.kind() != Kind.MAGNETOMETER && topic.kind() != Kind.FIDUCIALS;
    }

    private static boolean areApart(Map<String, Topic> group) {
        // Two IMUs or receivers are as likely to ride on one robot.
        if (group.values().stream().anyMatch(topic -> topic.kind() == Kind.IMU || topic.kind() == Kind.GNSS)) {
            return false;
        }
        DoubleSummaryStatistics waysM = group.values().stream()
                .mapToDouble(topic -> topic.travel.distanceM())
                .summaryStatistics();
        return group.keySet().stream()
                                .map(name -> name.replaceAll("\\d+|[_-]\\p{Alpha}$", ""))
                                .distinct()
                                .count()
                        < group.size()
                || group.entrySet().stream()
                        .allMatch(each -> each.getValue().child.startsWith(each.getKey()))
                || group.values().stream()
                        .allMatch(topic -> topic.kind() != Kind.TWIST
                                && (topic.kind() != Kind.ODOMETRY
                                        || Names.last(topic.name()).equals("odom")))
                || waysM.getMax() > 0.2 + SAME_WAY * waysM.getMin();
    }
}
