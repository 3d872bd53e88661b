/** The magnetic window, which matches stretches of path to the map. Internal. */
@NullMarked
package org.lodestream.stage.window;

import org.jspecify.annotations.NullMarked;
