package org.lodestream.site;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.records.TextInput;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.common.FlowStyle;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** A site file as its author wrote it, whose values can be changed without touching its comments or layout. The overrides are never written. */
public record SiteText(String yaml, Path file, List<String> overrides) {
    public static SiteText read(Path file, List<String> overrides) {
        return new SiteText(TextInput.readAll(file, SiteFile.MAX_CHARS, "a site file"), file, overrides);
    }

    public Site site() {
        return SiteFile.parse(yaml, file, overrides.toArray(String[]::new));
    }

    public Inventory inventory() {
        Inventory inventory = new Inventory();
        SiteFile.parse(yaml, file, inventory, overrides.toArray(String[]::new));
        return inventory;
    }

    /** With relative file names that still lead to the same files. */
    public SiteText movedTo(Path target) {
        Path from = folderOf(file);
        Path to = folderOf(target);
        SiteText moved = this;
        for (List<String> key :
                from.equals(to) ? Set.<List<String>>of() : inventory().paths()) {
            Node node = root();
            for (String name : key) {
                NodeTuple entry = entry(node, name);
                node = entry == null ? null : entry.getValueNode();
            }
            if (node instanceof ScalarNode name && !Path.of(name.getValue()).isAbsolute()) {
                moved = moved.with(
                        key,
                        "'"
                                + to.relativize(from.resolve(name.getValue()).normalize())
                                        .toString()
                                        .replace("'", "''") + "'");
            }
        }
        return new SiteText(moved.yaml, target, overrides);
    }

    private static Path folderOf(Path file) {
        return file.toAbsolutePath().normalize().resolveSibling("");
    }

    /** The value is YAML on one line. A key that is missing is added at the end of its section. */
    public SiteText with(List<String> key, String value) {
        Node node = root();
        NodeTuple parent = null;
        int depth = 0;
        for (; depth < key.size(); depth++) {
            NodeTuple entry = entry(node, key.get(depth));
            if (entry == null) {
                break;
            }
            parent = entry;
            node = entry.getValueNode();
            InputException.require(
                    node.getAnchor().isEmpty(),
                    file + ":"
                            + (entry.getKeyNode().getStartMark().orElseThrow().getLine() + 1) + ": "
                            + Text.quote(key.get(depth))
                            + " has an anchor or is an alias, so it cannot be changed in one place alone; write it out in full");
        }
        List<String> missing = key.subList(depth, key.size());
        if (node instanceof MappingNode section) {
            if (section.getFlowStyle() == FlowStyle.FLOW) {
                int at = section.getValue().isEmpty() ? start(section) + 1 : end(last(section.getValue()));
                return spliced(at, at, (section.getValue().isEmpty() ? "" : ", ") + inFlow(missing, value));
            }
            return addLines(end(section), column(section.getValue().get(0)), missing, value);
        }
        if (parent == null || node == null) {
            return addLines(yaml.length(), 0, missing, value);
        }
        if (!missing.isEmpty()
                && node instanceof ScalarNode
                && start(node) == end(node)
                && !yaml.substring(end(node)).matches("(?s)\\s*[,}].*")) {
            return addLines(end(node), column(parent) + 2, missing, value);
        }
        String text = missing.isEmpty() ? value : "{" + inFlow(missing, value) + "}";
        // A list of lines may stand level with its key, where no other value can.
        return start(node) == end(node) || (node instanceof SequenceNode list && list.getFlowStyle() == FlowStyle.BLOCK)
                ? spliced(yaml.indexOf(':', end(parent.getKeyNode())) + 1, end(node), " " + text)
                : spliced(start(node), end(node), text);
    }

    private static String inFlow(List<String> names, String value) {
        return names.get(0) + ": "
                + (names.size() == 1 ? value : "{" + inFlow(names.subList(1, names.size()), value) + "}");
    }

    /** After the line that holds the given place. */
    private SiteText addLines(int after, int column, List<String> names, String value) {
        String newline = yaml.contains("\r\n") ? "\r\n" : "\n";
        int lineEnd = yaml.indexOf('\n', after);
        int at = lineEnd < 0 ? yaml.length() : lineEnd + 1;
        String lines = IntStream.range(0, names.size())
                .mapToObj(i -> " ".repeat(column + 2 * i) + names.get(i) + ":")
                .collect(Collectors.joining(newline));
        return spliced(at, at, (at == 0 || yaml.charAt(at - 1) == '\n' ? "" : newline) + lines + " " + value + newline);
    }

    private SiteText spliced(int from, int to, String text) {
        return new SiteText(yaml.substring(0, from) + text + yaml.substring(to), file, overrides);
    }

    private @Nullable Node root() {
        return new Compose(LoadSettings.builder().build()).composeString(yaml).orElse(null);
    }

    private static @Nullable NodeTuple entry(@Nullable Node node, String name) {
        return node instanceof MappingNode section
                ? section.getValue().stream()
                        .filter(entry -> entry.getKeyNode() instanceof ScalarNode key
                                && key.getValue().equalsIgnoreCase(name))
                        .findFirst()
                        .orElse(null)
                : null;
    }

    private static int column(NodeTuple entry) {
        return entry.getKeyNode().getStartMark().orElseThrow().getColumn();
    }

    private int start(Node node) {
        return yaml.offsetByCodePoints(0, node.getStartMark().orElseThrow().getIndex());
    }

    /** An alias has the place of its anchor, so its own end is found from its key. */
    private int end(NodeTuple entry) {
        int keyEnd = end(entry.getKeyNode());
        Matcher alias =
                Pattern.compile("\\s*:\\s*\\*[^\\s,\\]}]+").matcher(yaml).region(keyEnd, yaml.length());
        return alias.lookingAt() ? alias.end() : end(entry.getValueNode());
    }

    /** The parser ends a block where the next key starts, beyond the comments that belong to that key. */
    private int end(Node node) {
        if (node instanceof MappingNode section && section.getFlowStyle() == FlowStyle.BLOCK) {
            return end(last(section.getValue()));
        }
        if (node instanceof SequenceNode list && list.getFlowStyle() == FlowStyle.BLOCK) {
            return list.getValue().stream().mapToInt(this::end).reduce(start(list), Math::max);
        }
        int end = yaml.offsetByCodePoints(0, node.getEndMark().orElseThrow().getIndex());
        return end > start(node) && yaml.charAt(end - 1) == '\n' ? end - 1 : end;
    }

    private static <T> T last(List<T> items) {
        return items.get(items.size() - 1);
    }
}
