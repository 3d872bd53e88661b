package org.lodestream.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.lodestream.floormap.FloorMap;
import org.lodestream.floormap.FloorTable;
import org.lodestream.floormap.Group;
import org.lodestream.floormap.Landmark;
import org.lodestream.floormap.Layouts;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "check",
        description = "Lists the places of a landmark table that read alike.",
        footer = "  lodestream floor check floor.csv")
final class FloorCheckCommand extends Action {
    private static final int MAX_PLACES_SHOWN = 6;

    @Parameters(paramLabel = "TABLE", description = "The landmark table.")
    private Path table;

    @Option(
            names = "--group",
            paramLabel = "SIZE",
            description = "2, 3, 4, 5, 6, 9 or 13 landmarks. Default: the smallest that this floor could make unique.")
    private @Nullable Integer size;

    @Override
    void run() {
        FloorMap map = FloorTable.read(table);
        Group group = size == null
                ? Layouts.workableGroup(map)
                : Arrays.stream(Group.values())
                        .filter(each -> size != null && each.size() == size)
                        .findAny()
                        .orElseThrow(() -> new InputException("--group must be 2, 3, 4, 5, 6, 9 or 13"));
        require(group.fits(map), "no group of " + group.size() + " fits on this floor");
        List<List<List<Landmark>>> ambiguities = Layouts.ambiguities(map, group);
        for (List<List<Landmark>> alike : ambiguities) {
            out().println(alike.stream()
                            .limit(MAX_PLACES_SHOWN)
                            .map(place -> Text.format(
                                    "%s at (%.2f, %.2f)",
                                    place.stream().map(Landmark::id).toList(),
                                    place.get(0).xM(),
                                    place.get(0).yM()))
                            .collect(Collectors.joining(" reads as "))
                    + (alike.size() > MAX_PLACES_SHOWN ? ", and " + (alike.size() - MAX_PLACES_SHOWN) + " more" : ""));
        }
        out().println(Text.format(
                "%d landmarks, %.2f m apart: %d ambiguities among groups of %d (%s).",
                map.landmarks().size(), map.pitchM(), ambiguities.size(), group.size(), group.words()));
    }
}
