package org.lodestream.filter;

import org.lodestream.geometry.Vector3;

/**
 * One row of a sensor's equation: what was measured less what the pose predicts. It knows of no filter, so a filter, a
 * smoother and a map builder can share it.
 *
 * @param byPosition the Jacobian of the prediction by the body's position in the site frame
 * @param byAttitude the same by a small rotation of the body about the site's axes
 */
public record Residual(double value, Vector3 byPosition, Vector3 byAttitude) {}
