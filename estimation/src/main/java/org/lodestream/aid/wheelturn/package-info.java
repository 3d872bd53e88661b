/** Learns slip and skid by comparing the wheels' turn with the gyro's. Internal. */
@NullMarked
package org.lodestream.aid.wheelturn;

import org.jspecify.annotations.NullMarked;
