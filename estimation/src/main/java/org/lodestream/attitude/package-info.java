/** Aids that measure which way the body points: the compass and the inclinometer. Internal. */
@NullMarked
package org.lodestream.attitude;

import org.jspecify.annotations.NullMarked;
