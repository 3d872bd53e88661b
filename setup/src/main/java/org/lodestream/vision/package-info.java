/** Prints ArUco markers and finds them in pictures, with BoofCV. Internal. */
@NullMarked
package org.lodestream.vision;

import org.jspecify.annotations.NullMarked;
