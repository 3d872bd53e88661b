package org.lodestream.aid;

import java.util.List;
import org.lodestream.site.SiteExtensions;

/** The registered aids. */
public final class AidPlugins {
    /** In the order in which they run. */
    public static final List<AidPlugin<?>> ALL = SiteExtensions.ALL.stream()
            .<AidPlugin<?>>map(each -> (AidPlugin<?>) each)
            .toList();

    private AidPlugins() {}
}
