/** Strapdown navigation from a gyro and an accelerometer. Internal. */
@NullMarked
package org.lodestream.model.inertial;

import org.jspecify.annotations.NullMarked;
