/** Learns the gyro's bias while the robot is parked. Internal. */
@NullMarked
package org.lodestream.aid.standstill;

import org.jspecify.annotations.NullMarked;
