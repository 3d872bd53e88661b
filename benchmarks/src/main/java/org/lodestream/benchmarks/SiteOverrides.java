package org.lodestream.benchmarks;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.lodestream.site.SiteFile;

/** Settings to lay over every set's site file. The sets name their profiles differently, so {@code profiles.*.} means each. */
record SiteOverrides(List<String> settings) {
    private static final String EACH_PROFILE = "profiles.*.";

    List<String> of(Path siteFile) {
        return settings.stream()
                .flatMap(setting -> setting.startsWith(EACH_PROFILE)
                        ? SiteFile.read(siteFile).profiles().stream()
                                .map(profile ->
                                        "profiles." + profile.name() + "." + setting.substring(EACH_PROFILE.length()))
                        : Stream.of(setting))
                .toList();
    }
}
