/** The surveyed markers of a site: their file, and how several robots' estimates are joined. Internal. */
@NullMarked
package org.lodestream.markermap;

import org.jspecify.annotations.NullMarked;
