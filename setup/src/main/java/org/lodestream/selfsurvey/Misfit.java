package org.lodestream.selfsurvey;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.geometry.Vector3;

/**
 * How one reading differs from the map.
 *
 * @param spot in the site frame, with the reading less the map as its field
 * @param sigmaUt of one axis, if the field had not changed
 */
record Misfit(int drive, Spot spot, double sigmaUt, Vector3 expectedBodyUt, Vector3 offBodyUt) {
    /** In the steep field beside steel, a pose that is off by this much is no sign of a change. */
    private static final double PLACE_SIGMA_M = 0.02;

    /** For each drive of the solution, those of its readings that lie on the map and are well placed there. */
    static List<List<Misfit>> of(Solution solution) {
        Graph graph = solution.graph;
        List<Spot> spots = graph.field().spots;
        List<List<Misfit>> byDrive = solution.chains.stream()
                .<List<Misfit>>map(chain -> new ArrayList<>())
                .toList();
        for (int i = 0; i < spots.size(); i++) {
            BlockNumbering.Reading reading = graph.layout.readings.get(i);
            MapTerms.Comparison found = requireNonNull(graph.mapTerms).compare(graph.unknowns, i);
            if (found != null && solution.sigmasM[i] < 0.5 * graph.prior.lengthScaleM()) {
                Vector3 offUt = Vector3.ofAxes(found.term()::residual);
                Vector3 atM = solution.toSite(spots.get(i));
                int drive = solution.chains.indexOf(reading.chain());
                byDrive.get(drive)
                        .add(new Misfit(
                                drive,
                                new Spot(
                                        atM.x(),
                                        atM.y(),
                                        reading.alongM(),
                                        offUt.yawed(
                                                solution.toSite(reading.place().pose(graph.unknowns))
                                                        .z())),
                                Math.hypot(
                                        found.sigmaUt().norm() / Math.sqrt(3),
                                        found.gradientUtPerM() * Math.max(PLACE_SIGMA_M, solution.sigmasM[i] / 2)),
                                found.expectedUt(),
                                offUt));
            }
        }
        return byDrive;
    }

    /** The RMS over the axes, in sigmas. */
    double size() {
        return spot.siteUt().norm() / Math.sqrt(3) / sigmaUt;
    }
}
