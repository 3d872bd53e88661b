/** Finds where a rigid stretch of path fits the map, over every node and heading. Internal. */
@NullMarked
package org.lodestream.magnetic.search;

import org.jspecify.annotations.NullMarked;
