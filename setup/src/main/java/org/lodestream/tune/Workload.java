package org.lodestream.tune;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.lodestream.filter.Audit.Channel;
import org.lodestream.records.Source;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.sitemaps.Atlas;
import org.lodestream.survey.DriveLog;

/** The drives that site files are tried on, cut down so that a few hundred trials take a few minutes. */
final class Workload {
    private static final double MAX_WORK = 6e8;
    private static final int MAX_DRIVES_PER_PROFILE = 8;

    final List<DriveLog> drives;

    /** Of the given rows, those that are used. */
    final double share;

    final Atlas atlas;

    Workload(Site site, List<DriveLog> given) {
        atlas = Atlas.load(site);
        List<DriveLog> chosen = given.stream()
                .collect(Collectors.groupingBy(
                        drive -> profileOf(site, drive).name(), TreeMap::new, Collectors.toList()))
                .values()
                .stream()
                .flatMap(own -> own.stream()
                        .sorted(Comparator.comparingLong(drive -> -rows(List.of(drive))))
                        .limit(MAX_DRIVES_PER_PROFILE))
                .toList();
        double kept = Math.min(
                1,
                MAX_WORK
                        / chosen.parallelStream().map(drive -> new Rehearsal(site, atlas, drive).work).toList().stream()
                                .mapToDouble(Double::doubleValue)
                                .sum());
        drives = chosen.stream()
                .map(drive -> new DriveLog(
                        drive.folder(), drive.robotId(), drive.batches().subList(0, (int)
                                Math.ceil(kept * drive.batches().size()))))
                .toList();
        share = (double) rows(drives) / rows(given);
    }

    private static long rows(List<DriveLog> drives) {
        return drives.stream()
                .flatMap(drive -> drive.batches().stream())
                .mapToLong(batch -> batch.rows().size())
                .sum();
    }

    private static Profile profileOf(Site site, DriveLog drive) {
        return drive.robot(site, pose -> {}).profile();
    }

    List<Rehearsal> rehearse(Site site) {
        return drives.parallelStream()
                .map(drive -> new Rehearsal(site, atlas, drive))
                .toList();
    }

    /** Those that the rehearsals can test. */
    List<Knobs> knobs(Site site, List<Rehearsal> rehearsals) {
        List<Knobs> knobs = new ArrayList<>();
        for (Profile profile : site.profiles()) {
            Set<Source> sources = EnumSet.noneOf(Source.class);
            Set<Channel> heard = EnumSet.noneOf(Channel.class);
            double seconds = 0;
            for (int i = 0; i < drives.size(); i++) {
                if (profileOf(site, drives.get(i)).name().equals(profile.name())) {
                    sources.addAll(rehearsals.get(i).sources);
                    seconds += rehearsals.get(i).seconds;
                    rehearsals
                            .get(i)
                            .innovations
                            .forEach(innovation -> heard.add(innovation.series().channel()));
                }
            }
            // Wheels and a gyro alone cannot show which of them is wrong.
            if (!Set.of(Channel.WHEEL_TURN, Channel.ACCELEROMETER, Channel.INCLINOMETER)
                    .containsAll(heard)) {
                knobs.add(Knobs.of(
                        profile,
                        sources,
                        heard,
                        seconds,
                        !atlas.markers().markers().isEmpty()));
            }
        }
        return knobs;
    }
}
