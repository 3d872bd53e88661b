package org.lodestream.tune;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.lodestream.files.Tables;
import org.lodestream.inspect.Diagnosis;
import org.lodestream.inspect.Finding;
import org.lodestream.inspect.Setting;
import org.lodestream.site.Profile;
import org.lodestream.site.Site;
import org.lodestream.site.SiteText;
import org.lodestream.sitemaps.Atlas;
import org.lodestream.survey.DriveLog;

/**
 * Calibrates on each drive in turn, and writes the cures into the site file. The filter has the last word: it runs on all the drives,
 * refuses cures under which it does worse, and chooses between rivals if it can.
 */
final class Cures {
    private static final int MAX_DRIVES = 8;
    private static final int MAX_ROWS = 20_000;

    private final List<Path> logs;
    private final String robotId;
    private final Function<Site, Tables> tables;
    private final List<Finding> findings = new ArrayList<>();
    private final Map<SiteText, List<FilterRun>> runsByText = new HashMap<>();
    private SiteText text;

    Cures(SiteText stated, List<Path> logs, String robotId, Function<Site, Tables> tables) {
        this.logs = logs;
        this.robotId = robotId;
        this.tables = site -> tables.apply(site).quiet();
        text = stated;
        DriveLog.folders(logs).values().stream().limit(MAX_DRIVES).forEach(this::calibrate);
        text.site().profiles().stream()
                .filter(profile -> profile.drive().steering().hasWheelbase())
                .forEach(this::tryOtherAxle);
    }

    SiteText text() {
        return text;
    }

    /** Those with a cure are the ones that were applied. */
    List<Finding> findings() {
        return findings.stream().distinct().toList();
    }

    List<Tuning.Fit> fitsOf(SiteText tried) {
        return Tuning.Fit.of(runs(tried));
    }

    private void calibrate(List<Path> drive) {
        List<Finding> found = Diagnosis.of(text.site(), tables.apply(text.site()), drive, robotId, rejection -> {})
                .withMapChecks(text, tables)
                .findings();
        List<Finding> cured = found.stream().filter(each -> each.canCure(text)).toList();
        SiteText next = Setting.write(
                text, cured.stream().flatMap(each -> each.cure().stream()).toList());
        if (!cured.isEmpty() && !beats(runs(text), runs(next))) {
            text = next;
            findings.addAll(cured);
        }
        found.stream()
                .filter(each -> each.cure().isEmpty())
                .map(each -> applyBestOf(each.rivals()).orElse(each))
                .forEach(findings::add);
    }

    /** The calibrator sees a wheelbase's sign only by fixes or a gyro, and no search by small steps crosses zero. */
    private void tryOtherAxle(Profile profile) {
        Finding reversed = new Finding(
                "The vehicle turns against its steering angle, so its wheelbase has the other sign.",
                "",
                List.of(new Setting(
                        "profiles." + profile.name() + ".drive.steering.wheelbase_m",
                        Setting.number(-profile.drive().steering().wheelbaseM()))),
                List.of(),
                List.of());
        applyBestOf(List.of(reversed)).ifPresent(findings::add);
    }

    /** Applies the rival that beats the others and the file as it is, if there is one. */
    private Optional<Finding> applyBestOf(List<Finding> rivals) {
        if (rivals.isEmpty() || !rivals.stream().allMatch(each -> each.canCure(text))) {
            return Optional.empty();
        }
        List<List<FilterRun>> runs = new ArrayList<>();
        rivals.forEach(rival -> runs.add(runs(Setting.write(text, rival.cure()))));
        runs.add(runs(text));
        for (int i = 0; i < rivals.size(); i++) {
            int own = i;
            if (IntStream.range(0, runs.size())
                    .allMatch(other -> other == own || beats(runs.get(own), runs.get(other)))) {
                text = Setting.write(text, rivals.get(i).cure());
                return Optional.of(rivals.get(i));
            }
        }
        return Optional.empty();
    }

    /** A run that lost the robot tests few readings, so the one that tested more says what an outlier is. */
    private static boolean beats(List<FilterRun> one, List<FilterRun> other) {
        if (one.size() != other.size()) {
            return one.size() > other.size();
        }
        Likelihood likelihood = new Likelihood(tested(one) > tested(other) ? one : other);
        Gain gain = Gain.of(likelihood.of(one), likelihood.of(other));
        return gain.fitted() + gain.heldOut()
                > Objective.CLEAR_GAIN + Objective.CONSISTENT * Math.hypot(gain.error(), gain.heldOutError());
    }

    private static int tested(List<FilterRun> runs) {
        return runs.stream().mapToInt(run -> run.innovations.size()).sum();
    }

    private List<FilterRun> runs(SiteText tried) {
        return runsByText.computeIfAbsent(tried, this::run);
    }

    private List<FilterRun> run(SiteText tried) {
        Site site = Objective.withoutPoses(tried);
        Atlas atlas = Atlas.load(site);
        return DriveLog.byFolder(tables.apply(site), logs, robotId, rejection -> {}).stream()
                .limit(MAX_DRIVES)
                .parallel()
                .map(drive -> new FilterRun(
                        site,
                        atlas,
                        new DriveLog(
                                drive.folder(),
                                drive.robotId(),
                                drive.batches()
                                        .subList(
                                                0,
                                                Math.min(
                                                        MAX_ROWS,
                                                        drive.batches().size())))))
                .toList();
    }
}
