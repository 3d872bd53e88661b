package org.lodestream.site;

import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;

/**
 * A kind of map: where the site file names it, and how its bytes are read.
 *
 * @param key that names the file in the aid's own section
 * @param levelKey that names the file in a level. No two formats share one
 * @param title for a message, as in "the marker map"
 * @param parser takes the file's name, for its messages, and the bytes. It throws {@code InputException} if they are no such map
 * @param check throws the same if the maps of the levels do not go together
 */
public record MapFormat<T>(
        String key,
        String levelKey,
        String title,
        Class<T> type,
        BiFunction<String, byte[], T> parser,
        Consumer<Map<String, T>> check) {}
