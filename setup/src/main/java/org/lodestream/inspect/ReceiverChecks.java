package org.lodestream.inspect;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lodestream.aid.gnss.Gnss;
import org.lodestream.geometry.Pose2;
import org.lodestream.geometry.RigidFit;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.site.SiteFrame;

/**
 * Measures a receiver's error against the path of the wheels and gyro. Many ROS drivers state the dilution of precision as the sigma, and a filter that
 * believes them refuses sound fixes after an outage.
 */
final class ReceiverChecks {
    /** Several times as long as a receiver's error lasts, and short enough for odometry to keep its shape. */
    private static final double STRETCH_S = 120;

    private static final double LAG_S = 5;
    private static final int MIN_FIXES = 30;
    /** A dilution is never under this. A better receiver is better than odometry too, and cannot be judged by it. */
    private static final double MIN_STATED_M = 0.5;

    private static final double MIN_EXCESS = 1.3;
    private static final double MAX_EXCESS = 4;

    private record Point(double timeS, Vector3 atM) {}

    private ReceiverChecks() {}

    static void run(Diagnosis diagnosis) {
        Series gnss = diagnosis.series(Sensor.GNSS);
        Series drive = diagnosis.drive();
        Series gyro = diagnosis.series(Sensor.GYRO);
        if (gnss == null
                || drive == null
                || gyro == null
                || !Set.of(Sensor.WHEELS, Sensor.TWIST).contains(drive.sensor())
                || !diagnosis.knowsWheelUnit()
                || diagnosis.drivesSideways()
                || !TurnChecks.gyroAgreesWithWheels(diagnosis)) {
            return;
        }
        double statedM = Math.max(
                diagnosis.profile().settings(Gnss.class).minSigmaM(),
                gnss.quantile(fix -> fix.value("gnss_sigma_m"), 0.5));
        List<Series.Point> fixes = Course.fixes(diagnosis);
        List<List<Point>> stretches = fixes.stream()
                .collect(Collectors.groupingBy(
                        fix -> (long) ((fix.timeS() - fixes.get(0).timeS()) / STRETCH_S),
                        TreeMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .filter(stretch -> stretch.size() >= MIN_FIXES)
                .map(stretch -> errors(stretch, drive, timeS -> gyro.at(timeS, TurnChecks.gyroTurn(diagnosis))))
                .toList();
        double varianceM2 = stretches.stream()
                .flatMap(List::stream)
                .mapToDouble(error -> error.atM.dot(error.atM) / 2)
                .average()
                .orElse(0);
        double sigmaM = Math.sqrt(varianceM2);
        if (!(statedM >= MIN_STATED_M && sigmaM > MIN_EXCESS * statedM && sigmaM < MAX_EXCESS * statedM)) {
            return;
        }
        // variogram(lag) = white² + slow² (1 - exp(-lag / T))
        double whiteM2 = variogramM2(stretches, 0);
        double renewed = (variogramM2(stretches, LAG_S) - whiteM2) / (varianceM2 - whiteM2);
        List<Setting> cure =
                new ArrayList<>(List.of(diagnosis.profileKey("gnss.min_sigma_m", Setting.rounded(sigmaM, 1))));
        if (renewed > 0.01 && renewed < 0.9 && whiteM2 < varianceM2) {
            cure.add(diagnosis.profileKey(
                    "gnss.white_share", Setting.rounded(Math.max(0.1, Math.sqrt(whiteM2) / sigmaM), 2)));
            cure.add(
                    diagnosis.profileKey("gnss.correlation_time_s", Setting.rounded(-LAG_S / Math.log1p(-renewed), 0)));
        }
        diagnosis.cure(
                Text.format(
                        "The fixes state a sigma of %.1f m, but stray %.1f m from the path of the wheels and gyro.",
                        statedM, sigmaM),
                "",
                cure);
    }

    /** The fixes less the odometry's path, laid on them as well as it can be. */
    private static List<Point> errors(
            List<Series.Point> fixes, Series drive, java.util.function.DoubleUnaryOperator turnRadps) {
        SiteFrame frame =
                new SiteFrame(fixes.get(0).value("lat_deg"), fixes.get(0).value("lon_deg"), 0);
        List<RigidFit.Pair> pairs = new ArrayList<>();
        Pose2 odom = new Pose2();
        double timeS = fixes.get(0).timeS();
        for (Series.Point fix : fixes) {
            while (timeS < fix.timeS()) {
                double dtS = Math.min(0.05, fix.timeS() - timeS) + 1e-6;
                double forwardM = dtS * drive.at(timeS, point -> CourseChecks.speed(drive, point));
                double turnRad = dtS * turnRadps.applyAsDouble(timeS);
                odom = Double.isNaN(forwardM + turnRad) ? odom : odom.then(new Pose2(forwardM, 0, turnRad));
                timeS = Math.max(Math.nextUp(timeS), timeS + dtS);
            }
            pairs.add(new RigidFit.Pair(
                    new Vector3(odom.xM(), odom.yM(), 0),
                    frame.toSiteM(fix.value("lat_deg"), fix.value("lon_deg"), 0),
                    1));
        }
        RigidFit fit = RigidFit.of(pairs);
        return IntStream.range(0, pairs.size())
                .mapToObj(i -> new Point(
                        fixes.get(i).timeS(),
                        pairs.get(i).toM().minus(fit.apply(pairs.get(i).fromM()))))
                .toList();
    }

    /** Half the mean squared change along one axis, from each error to the first that lies over the lag later. Outages are left out. */
    private static double variogramM2(List<List<Point>> stretches, double lagS) {
        DoubleSummaryStatistics changesM2 = new DoubleSummaryStatistics();
        for (List<Point> errors : stretches) {
            for (int from = 0, to = 1; to < errors.size(); ) {
                double apartS = errors.get(to).timeS - errors.get(from).timeS;
                if (apartS <= lagS) {
                    to++;
                    continue;
                }
                Vector3 changeM = errors.get(to).atM.minus(errors.get(from++).atM);
                if (apartS < lagS + 2) {
                    changesM2.accept(changeM.dot(changeM) / 4);
                }
            }
        }
        return changesM2.getAverage();
    }
}
