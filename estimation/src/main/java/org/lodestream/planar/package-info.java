/** The motion model of a wheeled robot on a level floor, and the aids that only it can use. Internal. */
@NullMarked
package org.lodestream.planar;

import org.jspecify.annotations.NullMarked;
