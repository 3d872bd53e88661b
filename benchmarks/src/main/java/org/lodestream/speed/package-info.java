/** Measures speed, each figure beside its alternative in the same run. Internal. */
@NullMarked
package org.lodestream.speed;

import org.jspecify.annotations.NullMarked;
