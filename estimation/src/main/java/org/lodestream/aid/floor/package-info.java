/** Rings of floor magnets as an aid: reading them, telling which one it is, and advising the robot. Internal. */
@NullMarked
package org.lodestream.aid.floor;

import org.jspecify.annotations.NullMarked;
