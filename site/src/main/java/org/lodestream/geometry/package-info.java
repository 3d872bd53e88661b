/** Small immutable vectors and rotations. Internal. */
@NullMarked
package org.lodestream.geometry;

import org.jspecify.annotations.NullMarked;
