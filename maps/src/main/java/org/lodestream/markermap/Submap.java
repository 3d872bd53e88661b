package org.lodestream.markermap;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.RigidFit;
import org.lodestream.geometry.Vector3;

/**
 * The markers that one robot's filter held at one time.
 *
 * @param covarianceM2 of their positions, three rows for each in the list's order
 * @param anchored whether its frame is the site's, as that of a robot's first submap after a pose fix is
 */
public record Submap(List<Marker> markers, DMatrixRMaj covarianceM2, boolean anchored) {
    public Submap withAnchor(boolean isAnchored) {
        return new Submap(markers, covarianceM2, isAnchored);
    }

    /** Turned about the vertical and shifted so as to lie best on the given positions. Null unless it shares two of them. */
    @Nullable
    Submap alignedTo(Map<Integer, Vector3> positionsM) {
        List<Marker> shared = markers.stream()
                .filter(marker -> positionsM.containsKey(marker.id()))
                .toList();
        if (shared.size() < 2) {
            return null;
        }
        RigidFit fit = RigidFit.of(shared.stream()
                .map(marker -> new RigidFit.Pair(marker.positionM(), requireNonNull(positionsM.get(marker.id())), 1))
                .toList());
        Matrix3 turn = Matrix3.rotation(0, 0, fit.yawRad());
        DMatrixRMaj turns = new DMatrixRMaj(covarianceM2.numRows, covarianceM2.numRows);
        for (int row = 0; row < turns.numRows; row++) {
            for (int axis = 0; axis < 3; axis++) {
                turns.set(row, row - row % 3 + axis, turn.row(row % 3).get(axis));
            }
        }
        return new Submap(
                markers.stream()
                        .map(marker -> new Marker(
                                marker.id(),
                                fit.apply(marker.positionM()),
                                marker.sigmaM(),
                                marker.markerToSite() == null ? null : turn.times(marker.markerToSite()),
                                marker.sigmaRad()))
                        .toList(),
                CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(turns, covarianceM2, null), turns, null),
                anchored);
    }
}
