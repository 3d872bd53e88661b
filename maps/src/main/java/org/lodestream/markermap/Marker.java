package org.lodestream.markermap;

import org.jspecify.annotations.Nullable;
import org.lodestream.geometry.Matrix3;
import org.lodestream.geometry.Vector3;

/**
 * A marker in the site frame.
 *
 * @param sigmaM along its least certain axis
 * @param markerToSite null if no sighting had an rvec
 */
public record Marker(
        int id, Vector3 positionM, double sigmaM, @Nullable Matrix3 markerToSite, double sigmaRad) {}
