/** Open-loop dead reckoning from motor commands, wheel speeds, a twist and a gyro. Internal. */
@NullMarked
package org.lodestream.stage.odometry;

import org.jspecify.annotations.NullMarked;
