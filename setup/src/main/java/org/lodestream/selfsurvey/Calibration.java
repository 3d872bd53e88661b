package org.lodestream.selfsurvey;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import org.lodestream.aid.magnetic.Magnetometer;
import org.lodestream.drive.Trace;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;
import org.lodestream.leastsquares.Errors;
import org.lodestream.records.Sensor;
import org.lodestream.records.Text;
import org.lodestream.records.Times;
import org.lodestream.site.Profile;

/** Writes what the drives showed of each robot as lines of a site file. */
final class Calibration {
    private Calibration() {}

    /** The vertical hard iron is measured from the given one, which the map holds. */
    static List<String> lines(Solution solution, double mapVerticalUt) {
        List<String> lines = new ArrayList<>();
        solution.chains.stream()
                .collect(Collectors.groupingBy(
                        chain -> chain.drive().robotId(), LinkedHashMap::new, Collectors.toList()))
                .forEach((robotId, chains) -> lines.addAll(lines(solution.graph, robotId, chains, mapVerticalUt)));
        return lines;
    }

    private static List<String> lines(
            Graph graph, String robotId, List<BlockNumbering.Chain> chains, double mapVerticalUt) {
        Unknowns unknowns = graph.unknowns;
        Trace first = chains.get(0).drive();
        Profile profile = first.profile();
        List<BlockNumbering.Chain> alike = chains.stream()
                .filter(chain -> chain.drive().gyro() == first.gyro())
                .toList();
        Vector3 odometer = mean(
                alike,
                chain -> graph.odometry.get(graph.layout.chains.indexOf(chain)).mean(unknowns));
        Magnetometer magnetometer = profile.settings(Magnetometer.class);
        Vector3 bodyUt = mean(chains, chain -> unknowns.get(chain.iron())).minus(Vector3.UP.times(mapVerticalUt));
        Vector3 ironUt = magnetometer
                .hardIronUt()
                .plus(solve(magnetometer.mounting().sensorToBody().times(magnetometer.softIron()), bodyUt));
        Vector3 armM = unknowns.get(chains.get(0).arm());
        List<String> lines = new ArrayList<>(List.of(
                "# Robot " + Text.quote(robotId),
                "profiles:",
                "  " + key(profile.name()) + ":",
                "    drive:",
                Text.format("      distance_scale: %.3f", profile.drive().distanceScale() * Math.exp(odometer.x()))
                        + guessComment(graph, chains, BlockNumbering.Chain::odometer, 0, 0.025)));
        if (first.gyro()) {
            double scale = profile.gyro().scale() * (1 + odometer.y());
            lines.addAll(List.of(
                    "    gyro:",
                    Text.format("      scale: %.4f", scale)
                            + guessComment(graph, alike, BlockNumbering.Chain::odometer, 1, 0.008),
                    Text.format("      bias_radps: %.5f", profile.gyro().biasRadps() + odometer.z() / scale)
                            + guessComment(graph, alike, BlockNumbering.Chain::odometer, 2, 0.003)));
        } else {
            lines.add(Text.format("      turn_efficiency: %.3f", profile.drive().turnEfficiency() * (1 + odometer.y()))
                    + guessComment(graph, alike, BlockNumbering.Chain::odometer, 1, 0.03));
        }
        lines.addAll(List.of(
                "    magnetometer:",
                Text.format("      hard_iron_ut: [%.2f, %.2f, %.2f]", ironUt.x(), ironUt.y(), ironUt.z())
                        + guessComment(graph, chains, BlockNumbering.Chain::iron, 0, 1),
                Text.format(
                                "      position_m: [%.3f, %.3f, %.3f]",
                                armM.x(),
                                armM.y(),
                                magnetometer.mounting().positionM().z())
                        + guessComment(graph, chains, BlockNumbering.Chain::arm, 0, 0.05),
                Text.format(
                                "      time_offset_s: %.3f",
                                Times.toSeconds(profile.timeOffsetUs(Sensor.MAGNETOMETER)) - armM.z())
                        + guessComment(graph, chains, BlockNumbering.Chain::arm, 2, 0.05)));
        return lines;
    }

    /** A comment, if none of the drives gives this unknown to within the sigma. */
    private static String guessComment(
            Graph graph,
            List<BlockNumbering.Chain> chains,
            ToIntFunction<BlockNumbering.Chain> block,
            int unknown,
            double sigma) {
        return chains.stream()
                        .anyMatch(chain ->
                                Errors.variance(graph.errors().of(block.applyAsInt(chain), unknown)) < sigma * sigma)
                ? ""
                : "  # a guess: these drives do not show it";
    }

    private static String key(String name) {
        return name.matches("[A-Za-z][-\\w]*")
                ? name
                : "'" + Text.printable(name).replace("'", "''") + "'";
    }

    private static Vector3 mean(List<BlockNumbering.Chain> chains, Function<BlockNumbering.Chain, Vector3> value) {
        double travelM =
                chains.stream().mapToDouble(chain -> chain.drive().travelM()).sum();
        return chains.stream()
                .map(chain -> value.apply(chain).times(chain.drive().travelM() / travelM))
                .reduce(Vector3.ZERO, Vector3::plus);
    }

    /** By Cramer's rule. */
    private static Vector3 solve(Matrix3 matrix, Vector3 right) {
        return Vector3.ofAxes(axis ->
                right.dot(matrix.column((axis + 1) % 3).cross(matrix.column((axis + 2) % 3))) / matrix.determinant());
    }
}
