package org.lodestream.replay;

import java.util.Set;
import java.util.function.Consumer;
import org.lodestream.api.Localizer;
import org.lodestream.kafka.TopicReader;
import org.lodestream.records.Decoded;
import org.lodestream.records.Listener;
import org.lodestream.site.Site;

/**
 * A stretch of the robots' clocks to localize again.
 *
 * @param warmUpUs readings this long before the stretch are run too, and as long after it when smoothing
 * @param robots empty for all of them
 */
public record Replay(
        Site site, long fromUs, long toUs, long warmUpUs, Set<String> robots, boolean smooth, boolean scanAll) {

    /** Readings just after the range release its last poses, whatever the sensors' time offsets. */
    private static final long RUN_ON_US = 5_000_000;

    /** The listener gets the poses of the warm-up too. Each robot's id is handed over before its results. */
    public void run(TopicReader reader, Listener out, Consumer<String> robotsSeen, Consumer<String> notes) {
        Localizer localizer = new Localizer(site, out, smooth);
        new History(
                        fromUs - warmUpUs,
                        toUs + RUN_ON_US + site.time().reorderDelayUs() + (smooth ? warmUpUs : 0),
                        scanAll)
                .read(
                        reader,
                        Decoded.of(
                                batch -> {
                                    if (robots.isEmpty() || robots.contains(batch.robotId())) {
                                        robotsSeen.accept(batch.robotId());
                                        localizer.accept(batch);
                                    }
                                },
                                out::rejection),
                        notes);
        localizer.finish();
    }
}
