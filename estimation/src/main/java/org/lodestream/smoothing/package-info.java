/** The backward pass, for replays and files. Internal. */
@NullMarked
package org.lodestream.smoothing;

import org.jspecify.annotations.NullMarked;
