/** The motion models of robots on wheels, level and sloping, and the aids that only they have. Internal. */
@NullMarked
package org.lodestream.wheeled;

import org.jspecify.annotations.NullMarked;
