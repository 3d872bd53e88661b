package org.lodestream.sitemaps;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.lodestream.floormap.FloorMap;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.markermap.Marker;
import org.lodestream.markermap.MarkerMap;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;
import org.lodestream.site.Site;

/** The maps of every level of a site, by name and in the site file's order. A site with no levels has one, whose name is empty. */
public record Atlas(Map<String, SiteMaps> levels) {
    public static Atlas of(SiteMaps only) {
        return new Atlas(Map.of("", only));
    }

    /** The site's levels with no maps, for when they are yet to be made. */
    public static Atlas blank(Site site) {
        Map<String, SiteMaps> levels = new LinkedHashMap<>();
        site.byLevel().keySet().forEach(name -> levels.put(name, SiteMaps.NONE));
        return new Atlas(levels);
    }

    public static Atlas load(Site site) {
        return load(site, UnaryOperator.identity());
    }

    /** The function says where this machine has its copy of a file. */
    public static Atlas load(Site site, UnaryOperator<String> locate) {
        Map<String, SiteMaps> levels = new LinkedHashMap<>();
        site.byLevel().forEach((name, level) -> levels.put(name, SiteMaps.load(level, locate)));
        Atlas atlas = new Atlas(levels);
        atlas.markerLevels();
        InputException.require(
                atlas.floors().values().stream()
                                .map(floor -> floor.patterns().magnets())
                                .distinct()
                                .count()
                        <= 1,
                "the floor landmarks of all levels must have the same number of magnets");
        return atlas;
    }

    public Map<String, MagneticMap> magnetic() {
        return present(SiteMaps::magnetic);
    }

    public Map<String, FloorMap> floors() {
        return present(SiteMaps::floor);
    }

    /** The markers of all levels together. */
    public MarkerMap markers() {
        Map<Integer, Marker> all = new TreeMap<>();
        levels.values().forEach(maps -> all.putAll(maps.markers().markers()));
        return new MarkerMap(all);
    }

    /** The level of each marker. Throws {@link InputException} if one is on two, since a robot could not tell them apart. */
    public Map<Integer, String> markerLevels() {
        Map<Integer, String> byId = new HashMap<>();
        levels.forEach((name, maps) -> maps.markers().markers().keySet().forEach(id -> {
            String other = byId.put(id, name);
            if (other != null) {
                throw new InputException("marker " + id + " is on the levels " + Text.quote(other) + " and "
                        + Text.quote(name) + "; give each level markers of its own");
            }
        }));
        return byId;
    }

    private <T> Map<String, T> present(Function<SiteMaps, @Nullable T> part) {
        Map<String, T> found = new LinkedHashMap<>();
        levels.forEach((name, maps) -> {
            T map = part.apply(maps);
            if (map != null) {
                found.put(name, map);
            }
        });
        return found;
    }
}
