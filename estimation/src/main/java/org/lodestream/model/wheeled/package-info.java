/** The motion models of robots on wheels, level and sloping. Internal. */
@NullMarked
package org.lodestream.model.wheeled;

import org.jspecify.annotations.NullMarked;
