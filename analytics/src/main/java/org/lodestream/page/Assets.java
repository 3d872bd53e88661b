package org.lodestream.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The pages' own files, and those of Leaflet and uPlot, which come as jars so that no one needs Node or a network. */
public final class Assets {
    private static final String WEBJARS = "/META-INF/resources/webjars/";
    private static final Map<String, String> LIBRARIES = Map.of(
            "leaflet.js", WEBJARS + "leaflet/1.9.4/dist/leaflet.js",
            "leaflet.css", WEBJARS + "leaflet/1.9.4/dist/leaflet.css",
            "uplot.js", WEBJARS + "uplot/1.6.30/dist/uPlot.iife.min.js",
            "uplot.css", WEBJARS + "uplot/1.6.30/dist/uPlot.min.css");

    private Assets() {}

    /** Null if there is no such file. */
    public static @Nullable String find(String name) {
        try (InputStream in = name.matches("[a-z-]+\\.(js|css|html)")
                ? Assets.class.getResourceAsStream(LIBRARIES.getOrDefault(name, "/pages/" + name))
                : null) {
            return in == null
                    ? null
                    : new String(in.readAllBytes(), UTF_8).replaceAll("(?m)^//# sourceMappingURL=.*", "");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A page with its styles and scripts put in place of the links to them. */
    public static String selfContained(String page) {
        return Pattern.compile(
                        "<link rel=\"stylesheet\" href=\"(.*?)\" />|<script( type=\"module\")? src=\"(.*?)\"></script>")
                .matcher(requireNonNull(find(page)))
                .replaceAll(link -> Matcher.quoteReplacement(
                        link.group(1) != null
                                ? "<style>" + find(link.group(1)) + "</style>"
                                : link.group(2) == null
                                        ? "<script>" + find(link.group(3)) + "</script>"
                                        : "<script type=\"module\">" + bundle(link.group(3), new HashSet<>())
                                                + "</script>"));
    }

    /** The module after all that it imports. They then share one scope, so their top-level names must differ. */
    private static String bundle(String module, Set<String> included) {
        return !included.add(module)
                ? ""
                : Pattern.compile("(?m)^import \\{[^}]*} from \"\\./(.*)\";$")
                        .matcher(requireNonNull(find(module)))
                        .replaceAll(line -> Matcher.quoteReplacement(bundle(line.group(1), included)));
    }
}
