package org.lodestream.sitemaps;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.lodestream.site.MapFormat;
import org.lodestream.site.Site;
import org.lodestream.site.SiteExtensions;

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
        SiteExtensions.MAP_FORMATS.forEach(atlas::check);
        return atlas;
    }

    private <T> void check(MapFormat<T> format) {
        format.check().accept(byLevel(format.type()));
    }

    /** The maps of one kind, for the levels that have one. */
    public <T> Map<String, T> byLevel(Class<T> type) {
        Map<String, T> found = new LinkedHashMap<>();
        levels.forEach((name, maps) -> {
            T map = maps.get(type);
            if (map != null) {
                found.put(name, map);
            }
        });
        return found;
    }
}
