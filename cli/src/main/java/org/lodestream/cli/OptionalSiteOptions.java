package org.lodestream.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.site.Site;
import org.lodestream.site.SiteFile;
import picocli.CommandLine.Option;

/** The options of the commands that can do without a site file. */
final class OptionalSiteOptions {
    @Option(
            names = "--site",
            paramLabel = "SITE",
            description = "A site file, for your own columns, ROS topics and other settings.")
    private @Nullable Path file;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Sets a key of the site file, such as ros.topics=/odom.")
    private List<String> overrides = new ArrayList<>();

    boolean given() {
        return file != null;
    }

    Site read() {
        String[] settings = overrides.toArray(String[]::new);
        return file == null ? SiteFile.parse("", Path.of("site.yaml"), settings) : SiteFile.read(file, settings);
    }
}
