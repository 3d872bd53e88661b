package org.lodestream.jobs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lodestream.records.InputException;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;

/** The jar's options. It carries no library for them, so that it stays small. */
public record Flags(Map<String, List<String>> given, String usage) {
    /** The switches are the names that take no value. */
    public static Flags parse(List<String> arguments, Set<String> names, Set<String> switches, String usage) {
        Map<String, List<String>> given = new HashMap<>();
        for (Iterator<String> words = arguments.iterator(); words.hasNext(); ) {
            String[] option = words.next().split("=", 2);
            boolean isSwitch = switches.contains(option[0]) && option.length == 1;
            InputException.require(
                    isSwitch || (names.contains(option[0]) && (option.length == 2 || words.hasNext())), usage);
            given.computeIfAbsent(option[0], name -> new ArrayList<>())
                    .add(isSwitch ? "" : option.length == 2 ? option[1] : words.next());
        }
        return new Flags(given, usage);
    }

    public List<String> all(String name) {
        return given.getOrDefault(name, List.of());
    }

    public @Nullable String optional(String name) {
        InputException.require(all(name).size() <= 1, usage);
        return all(name).isEmpty() ? null : all(name).get(0);
    }

    public String only(String name) {
        InputException.require(all(name).size() == 1, usage);
        return all(name).get(0);
    }

    public Site site() {
        return SiteFile.read(Path.of(only("--site")), all("--set").toArray(String[]::new));
    }
}
