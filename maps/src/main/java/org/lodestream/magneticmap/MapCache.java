package org.lodestream.magneticmap;

import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.Map;
import org.lodestream.records.InputException;

/** Lets all the tasks of a JVM share one copy of a map, for as long as any of them holds it. */
public final class MapCache {
    private record Version(String file, FileTime modified, long sizeBytes) {}

    private static final Map<Version, WeakReference<MagneticMap>> LOADED = new HashMap<>();

    private MapCache() {}

    public static synchronized MagneticMap load(String file) {
        Version version;
        try {
            BasicFileAttributes attributes = Files.readAttributes(Path.of(file), BasicFileAttributes.class);
            version = new Version(file, attributes.lastModifiedTime(), attributes.size());
        } catch (IOException e) {
            throw InputException.cannot("read the magnetic map (magnetic.map)", file, e);
        }
        LOADED.values().removeIf(held -> held.get() == null);
        MagneticMap map = LOADED.containsKey(version) ? LOADED.get(version).get() : null;
        if (map == null) {
            map = MapFile.read(Path.of(file));
            LOADED.put(version, new WeakReference<>(map));
        }
        return map;
    }
}
