package org.lodestream.markermap;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.simple.SimpleMatrix;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;
import org.lodestream.geometry.Ellipse;
import org.lodestream.geometry.Vector3;

/**
 * Adjusts every marker of every submap at once, by sparse generalised least squares on their full covariances. A submap that is not anchored may turn and shift freely, so it contributes only its shape.
 */
public final class MapJoiner {
    /**
     * A map, and what was found in making it.
     *
     * @param disagreementSigmas how far the submaps disagree, in sigmas; the map's sigmas are scaled up by it
     * @param disputedIds markers that some submap has far from where the others do
     * @param strayMarkers how many lay only in submaps that share under two markers with the rest
     */
    public record Result(MarkerMap map, double disagreementSigmas, Set<Integer> disputedIds, int strayMarkers) {}

    private static final int ROUNDS = 4;

    /** A filter's covariance knows nothing of a lens's flaws or a marker that is not flat. */
    private static final double FLOOR_M2 = 0.003 * 0.003;

    private static final double DISPUTED_CHI_SQUARE = 40;

    private final List<Submap> submaps = new ArrayList<>();
    private final Map<Integer, Vector3> positionsM = new LinkedHashMap<>();
    private final Map<Integer, Integer> firstRows = new HashMap<>();
    private final Set<Integer> disputedIds = new TreeSet<>();
    private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver =
            LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);

    private MapJoiner() {}

    /** If no submap is anchored, the first one's frame becomes the map's. */
    public static Result join(List<Submap> given) {
        MapJoiner joiner = new MapJoiner();
        List<Submap> waiting = new ArrayList<>(given);
        if (waiting.stream().noneMatch(Submap::anchored)) {
            waiting.set(0, waiting.get(0).withAnchor(true));
        }
        waiting.sort(Comparator.comparing(submap -> !submap.anchored()));
        boolean grew = true;
        while (grew) {
            List<Submap> left = new ArrayList<>();
            waiting.forEach(submap -> {
                if (!joiner.add(submap)) {
                    left.add(submap);
                }
            });
            grew = left.size() < waiting.size();
            waiting = left;
        }
        double disagreementSigmas = 0;
        for (int round = 0; round < ROUNDS; round++) {
            disagreementSigmas = joiner.adjust(round < ROUNDS - 1);
        }
        return new Result(joiner.toMap(Math.max(1, disagreementSigmas)), disagreementSigmas, joiner.disputedIds, (int)
                waiting.stream()
                        .flatMap(submap -> submap.markers().stream())
                        .map(Marker::id)
                        .filter(id -> !joiner.positionsM.containsKey(id))
                        .distinct()
                        .count());
    }

    private boolean add(Submap submap) {
        Submap placed = submap.anchored()
                ? new Submap(submap.markers(), submap.covarianceM2().copy(), true)
                : submap.alignedTo(positionsM);
        if (placed == null) {
            return false;
        }
        submaps.add(placed);
        for (Marker marker : placed.markers()) {
            firstRows.putIfAbsent(marker.id(), 3 * firstRows.size());
            positionsM.putIfAbsent(marker.id(), marker.positionM());
        }
        return true;
    }

    /** One Gauss-Newton step. Returns the disagreement that remains. */
    private double adjust(boolean lookForDisputes) {
        submaps.replaceAll(submap -> submap.anchored() ? submap : requireNonNull(submap.alignedTo(positionsM)));
        int size = 3 * firstRows.size();
        Map<Long, Double> information = new HashMap<>();
        DMatrixRMaj gradient = new DMatrixRMaj(size, 1);
        List<DMatrixRMaj> weights = submaps.stream().map(MapJoiner::weights).toList();
        for (int s = 0; s < submaps.size(); s++) {
            DMatrixRMaj pull = CommonOps_DDRM.mult(weights.get(s), residualsM(submaps.get(s)), null);
            for (int i = 0; i < pull.numRows; i++) {
                gradient.add(row(submaps.get(s), i), 0, pull.get(i));
                for (int j = 0; j < pull.numRows; j++) {
                    information.merge(
                            (long) row(submaps.get(s), i) * size + row(submaps.get(s), j),
                            weights.get(s).get(i, j),
                            Double::sum);
                }
            }
        }
        DMatrixSparseTriplet entries = new DMatrixSparseTriplet(size, size, information.size());
        information.forEach((at, value) -> entries.addItem((int) (at / size), (int) (at % size), value));
        if (!solver.setA(DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null))) {
            throw new ArithmeticException("the markers' information is not positive definite");
        }
        DMatrixRMaj step = new DMatrixRMaj(size, 1);
        solver.solve(gradient, step);
        firstRows.forEach((id, row) ->
                positionsM.merge(id, new Vector3(step.get(row), step.get(row + 1), step.get(row + 2)), Vector3::plus));

        double squares = 0;
        int freedom = -size;
        for (int s = 0; s < submaps.size(); s++) {
            DMatrixRMaj residualsM = residualsM(submaps.get(s));
            DMatrixRMaj pull = CommonOps_DDRM.mult(weights.get(s), residualsM, null);
            squares += CommonOps_DDRM.dot(residualsM, pull);
            freedom += pull.numRows - (submaps.get(s).anchored() ? 0 : 4);
            if (lookForDisputes) {
                distrustWorst(submaps.get(s), weights.get(s), pull);
            }
        }
        return freedom > 0 ? Math.sqrt(squares / freedom) : 0;
    }

    /** A moved marker drags its neighbours along, so only the one that the rest of its submap predicts worst is blamed. */
    private void distrustWorst(Submap submap, DMatrixRMaj weights, DMatrixRMaj pull) {
        int worst = IntStream.range(0, pull.numRows)
                .boxed()
                .max(Comparator.comparingDouble(i -> pull.get(i) * pull.get(i) / (weights.get(i, i) + 1e-6)))
                .orElseThrow();
        double offM = pull.get(worst) / (weights.get(worst, worst) + 1e-6);
        if (offM * pull.get(worst) > DISPUTED_CHI_SQUARE) {
            disputedIds.add(submap.markers().get(worst / 3).id());
            for (int i = worst - worst % 3; i < worst - worst % 3 + 3; i++) {
                submap.covarianceM2().add(i, i, offM * offM);
            }
        }
    }

    /** The inverse of the covariance, which for a free submap gives no weight to a turn or a shift. */
    private static DMatrixRMaj weights(Submap submap) {
        int size = submap.covarianceM2().numRows;
        SimpleMatrix weights = SimpleMatrix.wrap(submap.covarianceM2())
                .plus(SimpleMatrix.identity(size).scale(FLOOR_M2))
                .invert();
        if (submap.anchored()) {
            return weights.getDDRM();
        }
        SimpleMatrix freedoms = new SimpleMatrix(size, 4);
        for (int i = 0; i < size; i++) {
            freedoms.set(i, i % 3, 1);
            freedoms.set(
                    i,
                    3,
                    Vector3.UP
                            .cross(submap.markers()
                                    .get(i / 3)
                                    .positionM()
                                    .minus(submap.markers().get(0).positionM()))
                            .get(i % 3));
        }
        // W - W J (Jᵀ W J)⁻¹ Jᵀ W
        SimpleMatrix pulled = weights.mult(freedoms);
        SimpleMatrix free =
                weights.minus(pulled.mult(freedoms.transpose().mult(pulled).solve(pulled.transpose())));
        return free.plus(free.transpose()).scale(0.5).getDDRM();
    }

    private DMatrixRMaj residualsM(Submap submap) {
        return new DMatrixRMaj(submap.markers().stream()
                .map(marker -> marker.positionM().minus(requireNonNull(positionsM.get(marker.id()))))
                .flatMapToDouble(offM -> DoubleStream.of(offM.x(), offM.y(), offM.z()))
                .toArray());
    }

    private int row(Submap submap, int ownRow) {
        return requireNonNull(firstRows.get(submap.markers().get(ownRow / 3).id())) + ownRow % 3;
    }

    private MarkerMap toMap(double sigmaFactor) {
        // An orientation is taken from the submap that knows it best.
        Map<Integer, Marker> oriented = new HashMap<>();
        submaps.stream()
                .map(submap -> Objects.requireNonNullElse(submap.alignedTo(positionsM), submap))
                .flatMap(submap -> submap.markers().stream())
                .filter(marker -> marker.markerToSite() != null)
                .forEach(marker -> oriented.merge(marker.id(), marker, (a, b) -> b.sigmaRad() < a.sigmaRad() ? b : a));
        Map<Integer, Marker> markers = new TreeMap<>();
        DMatrixRMaj unit = new DMatrixRMaj(3 * firstRows.size(), 2);
        DMatrixRMaj columns = unit.createLike();
        firstRows.forEach((id, row) -> {
            unit.zero();
            unit.set(row, 0, 1);
            unit.set(row + 1, 1, 1);
            solver.solve(unit, columns);
            Marker best = oriented.get(id);
            markers.put(
                    id,
                    new Marker(
                            id,
                            requireNonNull(positionsM.get(id)),
                            sigmaFactor
                                    * Ellipse.majorSigma(
                                            columns.get(row, 0), columns.get(row, 1), columns.get(row + 1, 1)),
                            best == null ? null : best.markerToSite(),
                            best == null ? 0 : best.sigmaRad()));
        });
        return new MarkerMap(markers);
    }
}
