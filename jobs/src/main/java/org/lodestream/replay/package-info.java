/** Runs a stretch of the readings topic through the stages again. */
@NullMarked
package org.lodestream.replay;

import org.jspecify.annotations.NullMarked;
