package org.lodestream.jobs;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;

/** Remembers each robot's profile, since matching the site's patterns costs as much as a step of the filter. */
final class Profiles {
    private static final int MAX_ROBOTS = 100_000;

    private final Site site;
    private final Map<String, Profile> byRobot = new HashMap<>();

    Profiles(Site site) {
        this.site = site;
    }

    /** For a robot that is known to have a profile. */
    Profile ofKnown(String robotId) {
        return site.profiles().size() == 1 ? site.profiles().get(0) : requireNonNull(of(robotId));
    }

    @Nullable
    Profile of(String robotId) {
        Profile profile = byRobot.get(robotId);
        if (profile == null) {
            if (byRobot.size() >= MAX_ROBOTS) {
                byRobot.clear();
            }
            profile = byRobot.computeIfAbsent(robotId, site::profileOf);
        }
        return profile;
    }
}
