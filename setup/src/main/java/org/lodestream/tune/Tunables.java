package org.lodestream.tune;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.lodestream.aid.AidPlugins;
import org.lodestream.filter.Channel;
import org.lodestream.filter.tuning.Parameters;
import org.lodestream.filter.tuning.Tunable;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.model.wheeled.DriveParameters;
import org.lodestream.model.wheeled.GyroParameters;
import org.lodestream.site.Profile;
import org.lodestream.sitemaps.Atlas;

/** The models and aids that have values to tune. */
final class Tunables {
    /** By rank. */
    private static final List<Tunable> ALL = Stream.concat(
                    Stream.of(new GyroParameters(), new DriveParameters()),
                    AidPlugins.ALL.stream().filter(Tunable.class::isInstance).map(Tunable.class::cast))
            .sorted(Comparator.comparingInt(Tunable::rank))
            .toList();

    private Tunables() {}

    /** Of the sensors that ask to be withheld, only one is. */
    static Tunable.@Nullable Outage outage(Set<HealthSource> sources) {
        return ALL.stream()
                .map(each -> each.outage(sources))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** The values that the profile's runs put to the test, or null if no aid has corrected them. */
    static @Nullable Parameters of(Profile profile, List<FilterRun> runs, Atlas atlas) {
        List<FilterRun> own = runs.stream()
                .filter(run -> run.profileName.equals(profile.name()))
                .toList();
        Set<Channel> heard = own.stream()
                .flatMap(run -> run.innovations.stream())
                .map(each -> each.series().channel())
                .collect(Collectors.toSet());
        // Wheels and a gyro alone cannot show which of them is wrong.
        if (heard.stream().noneMatch(Channel::fromOutside)) {
            return null;
        }
        Parameters parameters = new Parameters(
                profile,
                new Parameters.Logs(
                        own.stream().flatMap(run -> run.sources.stream()).collect(Collectors.toSet()),
                        heard,
                        own.stream().mapToDouble(run -> run.seconds).sum(),
                        ALL.stream().anyMatch(each -> each.showsScale(heard, atlas))));
        ALL.forEach(each -> each.declare(parameters));
        return parameters;
    }
}
