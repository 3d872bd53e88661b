package org.lodestream.pipeline;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lodestream.fusion.Fusion;
import org.lodestream.magnetic.IndexedMap;
import org.lodestream.magnetic.MagneticWindow;
import org.lodestream.magneticmap.MagneticMap;
import org.lodestream.magneticmap.MapCache;
import org.lodestream.odometry.DeadReckoning;
import org.lodestream.order.Ordering;
import org.lodestream.records.Batch;
import org.lodestream.records.Rejection;
import org.lodestream.records.Text;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;

/** The stages of one site, in order. They hold scratch memory, so each thread needs its own. */
public record Stages(Ordering ordering, DeadReckoning deadReckoning, MagneticWindow window, Fusion fusion) {
    public static Stages of(Site site) {
        String mapFile = site.magnetic().map();
        return of(site, mapFile == null ? null : MapCache.load(mapFile));
    }

    public static Stages of(Site site, @Nullable MagneticMap map) {
        return new Stages(
                new Ordering(site.time()),
                new DeadReckoning(site.time()),
                new MagneticWindow(site, map == null ? null : IndexedMap.shared(map)),
                new Fusion(site, map));
    }

    /** The profile of the batch's robot. If there is none, the batch is rejected. */
    public static @Nullable Profile profileOrReject(Site site, Batch batch, Consumer<Rejection> rejected) {
        Profile profile = site.profileOf(batch.robotId());
        if (profile == null) {
            rejected.accept(batch.origin()
                    .reject(
                            batch.robotId(),
                            Rejection.Reason.UNKNOWN_PROFILE,
                            "no profile of the site file matches robot " + Text.quote(batch.robotId())));
        }
        return profile;
    }
}
