/** The motion model of a robot that has no sensor of its own motion. Internal. */
@NullMarked
package org.lodestream.unaided;

import org.jspecify.annotations.NullMarked;
