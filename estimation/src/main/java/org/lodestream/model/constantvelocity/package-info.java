/** The motion model of a robot that has no sensor of its own motion. Internal. */
@NullMarked
package org.lodestream.model.constantvelocity;

import org.jspecify.annotations.NullMarked;
