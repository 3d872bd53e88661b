package org.lodestream.inspect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.lodestream.layout.ColumnRule;
import org.lodestream.records.FormatVersion;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.ros.Contents;
import org.lodestream.ros.Kind;

/** A site file being put together from what logs show, with a comment above each thing that was guessed. */
public final class SiteDraft {
    private static final String INTRODUCTION = """
            # A Lodestream site file, drafted by "lodestream init". The comments say what was seen in the logs; check the guesses.
            # Every other key has a default. docs/site-file.md lists them.
            """;

    private static final String HINTS = """

            # With a survey drive, "lodestream map build" makes a magnetic map. Name it here:
            # magnetic:
            #   map: floor.map
            """;

    private static final class Node {
        final Map<String, Node> children = new LinkedHashMap<>();
        final Set<String> comments = new LinkedHashSet<>();
        String value = "";
    }

    private final Node root = new Node();

    /** Starts from the names and topics of logs that were read with no site file. */
    public SiteDraft(List<LogScan> plain) {
        add(new Setting("version", Integer.toString(FormatVersion.CURRENT.number())), "");
        add(new Setting("profiles.robot.match", "\"*\""), "The robot ids that this profile covers.");
        add(
                new Setting("profiles.robot.model", "planar"),
                "Or terrain, to follow slopes and height; or inertial, for an IMU with no wheels.");
        for (LogScan log : plain) {
            String name = Diagnosis.layoutName(log, plain);
            List<ColumnRule> rules = ColumnGuess.rules(log.names());
            String comment = "Guessed from the names in " + log.file().getFileName() + ".";
            List<String> left = log.unusedNames().stream()
                    .filter(each -> rules.stream().noneMatch(rule -> rule.from().equals(each)))
                    .limit(30)
                    .map(Text::quote)
                    .toList();
            rules.forEach(rule -> add(Setting.of(name, rule), ""));
            if (!rules.isEmpty()) {
                comment(
                        node("logs." + name),
                        comment + (left.isEmpty() ? "" : " Left out: " + String.join(", ", left) + "."));
            }
        }
        if (plain.stream()
                .anyMatch(log -> log.timings().containsKey(Sensor.MAGNETOMETER)
                        || ColumnGuess.rules(log.names()).stream()
                                .anyMatch(rule -> rule.column().startsWith("mag_")))) {
            add(
                    new Setting("profiles.robot.magnetometer.position_m", "[0, 0, 0]"),
                    "Forward, left and up from the turning centre. Measure it before you build a map.");
        }
        chooseTopics(plain.stream()
                .map(LogScan::ros)
                .filter(Objects::nonNull)
                .flatMap(ros -> ros.topics().stream())
                .toList());
    }

    /** Of each kind, the busiest topic that is not another filter's output. */
    private void chooseTopics(List<Contents.Topic> topics) {
        List<String> chosen = new ArrayList<>();
        for (Kind kind : Kind.values()) {
            topics.stream()
                    .filter(topic -> Kind.of(topic.type()) == kind && !Kind.isGoal(topic.name()))
                    .max(Comparator.comparing((Contents.Topic topic) ->
                                    !topic.name().matches("(?s).*(filtered|ekf|fused|truth|initialpose).*"))
                            .thenComparingLong(Contents.Topic::messages))
                    .ifPresent(topic -> chosen.add(topic.name()));
        }
        List<String> others = topics.stream()
                .filter(topic -> Kind.of(topic.type()) != null)
                .map(Contents.Topic::name)
                .filter(name -> !chosen.contains(name))
                .distinct()
                .limit(30)
                .toList();
        if (!chosen.isEmpty()) {
            add(
                    new Setting(
                            "ros.topics",
                            chosen.stream().map(Setting::quoted).collect(Collectors.joining(", ", "[", "]"))),
                    "The topics to read. A pose topic steers the estimate; to keep one for surveys or as truth, name it as trajectory instead."
                            + (others.isEmpty() ? "" : " There are also " + String.join(", ", others) + "."));
        }
    }

    public void cure(Finding finding) {
        for (int i = 0; i < finding.cure().size(); i++) {
            add(finding.cure().get(i), i == 0 ? (finding.problem() + " " + finding.advice()).strip() : "");
        }
    }

    public String text() {
        StringBuilder text = new StringBuilder(INTRODUCTION);
        write(root, "", text);
        return text + HINTS;
    }

    private void add(Setting setting, String comment) {
        Node node = node(setting.key());
        if (!node.value.isEmpty() && setting.key().endsWith(".position_m")) {
            // The comment was that of a placeholder.
            node.comments.clear();
        }
        node.value = setting.value();
        comment(node, comment);
    }

    private static void comment(Node node, String comment) {
        if (!comment.isEmpty()) {
            node.comments.add(comment);
        }
    }

    private Node node(String dottedKey) {
        Node node = root;
        for (String key : dottedKey.split("\\.", -1)) {
            node = node.children.computeIfAbsent(key, name -> new Node());
        }
        return node;
    }

    private static void write(Node node, String indent, StringBuilder text) {
        node.children.forEach((key, child) -> {
            text.append(indent.isEmpty() ? "\n" : "");
            for (String comment : child.comments) {
                Pattern.compile("(\\S.{0,99}|\\S+)( +|$)")
                        .matcher(comment.replaceAll("[^\\p{L}\\p{N}°\\x20-\\x7e]", "?"))
                        .results()
                        .forEach(line -> text.append(indent)
                                .append("# ")
                                .append(line.group(1))
                                .append('\n'));
            }
            text.append((indent + key + ": " + child.value).stripTrailing()).append('\n');
            write(child, indent + "  ", text);
        });
    }
}
