package org.lodestream.site;

import java.util.List;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The extensions on the class path. */
public final class SiteExtensions {
    /** In the order of their lines, which is the order in which their aids run. */
    public static final List<SiteExtension> ALL =
            ServiceLoader.load(SiteExtension.class, SiteExtension.class.getClassLoader()).stream()
                    .map(ServiceLoader.Provider::get)
                    .toList();

    static final List<SiteExtension.SiteSection> SITE_SECTIONS = present(SiteExtension::siteSection);
    static final List<SiteExtension.ProfileSection> PROFILE_SECTIONS = present(SiteExtension::profileSection);
    static final List<String> SWITCH_NAMES = present(SiteExtension::switchName);

    public static final List<MapFormat<?>> MAP_FORMATS = SITE_SECTIONS.stream()
            .<MapFormat<?>>map(SiteExtension.SiteSection::map)
            .filter(Objects::nonNull)
            .toList();

    private SiteExtensions() {}

    private static <T> List<T> present(Function<SiteExtension, @Nullable T> part) {
        return ALL.stream().map(part).filter(Objects::nonNull).distinct().toList();
    }

    /** The dotted key that names such a map on a site with no levels. */
    public static String keyOf(MapFormat<?> format) {
        return SITE_SECTIONS.stream()
                        .filter(each -> format.equals(each.map()))
                        .findFirst()
                        .orElseThrow()
                        .key() + "." + format.key();
    }
}
