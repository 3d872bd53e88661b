/** The slope that an accelerometer shows, as an aid. Internal. */
@NullMarked
package org.lodestream.aid.slope;

import org.jspecify.annotations.NullMarked;
