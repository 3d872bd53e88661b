/** The magnetic window, which matches stretches of path to the map, and the aid that steers the filter by it. Internal. */
@NullMarked
package org.lodestream.magnetic;

import org.jspecify.annotations.NullMarked;
