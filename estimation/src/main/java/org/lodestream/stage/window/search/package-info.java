/** Finds where a rigid stretch of path fits the map, over every node and heading. Internal. */
@NullMarked
package org.lodestream.stage.window.search;

import org.jspecify.annotations.NullMarked;
