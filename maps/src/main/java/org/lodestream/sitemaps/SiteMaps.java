package org.lodestream.sitemaps;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.floormap.FloorMap;
import org.lodestream.floormap.FloorTable;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.magneticmap.MapFile;
import org.lodestream.markermap.MarkerMap;
import org.lodestream.records.InputException;
import org.lodestream.site.Site;

/** The maps of one level, or of a site that has no levels. All the tasks of a JVM share one copy of each, for as long as any of them holds it. */
public record SiteMaps(
        @Nullable MagneticMap magnetic,
        MarkerMap markers,
        @Nullable FloorMap floor) {
    public static final SiteMaps NONE = new SiteMaps(null, MarkerMap.EMPTY, null);

    private record Version(Class<?> type, String file, FileTime modified, long sizeBytes) {}

    private static final Map<Version, WeakReference<Object>> LOADED = new HashMap<>();

    /** The files that the site names, on all its levels. */
    public static List<String> files(Site site) {
        return site.byLevel().values().stream()
                .flatMap(level -> Stream.of(
                        level.magnetic().map(),
                        level.markers().map(),
                        level.floor().map()))
                .filter(Objects::nonNull)
                .distinct()
                .toList();
    }

    public static SiteMaps load(Site site) {
        return load(site, UnaryOperator.identity());
    }

    /** For building the magnetic one. A marker map or landmark table that has not been made yet is passed over. */
    public static SiteMaps loadOthers(Site site) {
        return load(
                null, ifPresent(site.markers().map()), ifPresent(site.floor().map()), UnaryOperator.identity());
    }

    private static @Nullable String ifPresent(@Nullable String file) {
        return file != null && Files.exists(Path.of(file)) ? file : null;
    }

    /** The function says where this machine has its copy of a file. */
    public static SiteMaps load(Site site, UnaryOperator<String> locate) {
        return load(site.magnetic().map(), site.markers().map(), site.floor().map(), locate);
    }

    private static SiteMaps load(
            @Nullable String magnetic, @Nullable String markers, @Nullable String floor, UnaryOperator<String> locate) {
        return new SiteMaps(
                load(magnetic, locate, "the magnetic map (magnetic.map)", MagneticMap.class, MapFile::read),
                Objects.requireNonNullElse(
                        load(markers, locate, "the marker map (markers.map)", MarkerMap.class, MarkerMap::read),
                        MarkerMap.EMPTY),
                load(floor, locate, "the landmark table (floor.map)", FloorMap.class, FloorTable::read));
    }

    private static synchronized <T> @Nullable T load(
            @Nullable String named,
            UnaryOperator<String> locate,
            String what,
            Class<T> type,
            Function<Path, T> reader) {
        if (named == null) {
            return null;
        }
        String file = locate.apply(named);
        Version version;
        try {
            BasicFileAttributes attributes = Files.readAttributes(Path.of(file), BasicFileAttributes.class);
            version = new Version(type, file, attributes.lastModifiedTime(), attributes.size());
        } catch (IOException e) {
            throw InputException.cannot("read " + what, file, e);
        }
        LOADED.values().removeIf(held -> held.get() == null);
        Object map = LOADED.containsKey(version) ? LOADED.get(version).get() : null;
        if (map == null) {
            map = reader.apply(Path.of(file));
            LOADED.put(version, new WeakReference<>(map));
        }
        return type.cast(map);
    }
}
