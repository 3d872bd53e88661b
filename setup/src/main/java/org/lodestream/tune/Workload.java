package org.lodestream.tune;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.lodestream.filter.tuning.Parameters;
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

    /** Under the site file as it was given. */
    final List<FilterRun> first;

    private final Atlas atlas;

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
        List<FilterRun> whole = run(site, chosen);
        double kept = Math.min(
                1, MAX_WORK / whole.stream().mapToDouble(run -> run.work).sum());
        drives = chosen.stream()
                .map(drive -> new DriveLog(
                        drive.folder(), drive.robotId(), drive.batches().subList(0, (int)
                                Math.ceil(kept * drive.batches().size()))))
                .toList();
        share = (double) rows(drives) / rows(given);
        first = kept == 1 ? whole : run(site);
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

    List<FilterRun> run(Site site) {
        return run(site, drives);
    }

    private List<FilterRun> run(Site site, List<DriveLog> logs) {
        return logs.parallelStream()
                .map(drive -> new FilterRun(site, atlas, drive))
                .toList();
    }

    /** Those that the first runs can test, by profile. */
    List<Parameters> parameters(Site site) {
        return site.profiles().stream()
                .map(profile -> Tunables.of(profile, first, atlas))
                .filter(Objects::nonNull)
                .toList();
    }
}
