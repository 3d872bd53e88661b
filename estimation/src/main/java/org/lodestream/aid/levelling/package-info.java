/** Levels the inertial model from gravity, and holds it while the robot rests. Internal. */
@NullMarked
package org.lodestream.aid.levelling;

import org.jspecify.annotations.NullMarked;
