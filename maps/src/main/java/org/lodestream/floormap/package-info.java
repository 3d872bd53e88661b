/** Floor magnets: their patterns, a site's table of landmarks, and the design of a layout. Internal. */
@NullMarked
package org.lodestream.floormap;

import org.jspecify.annotations.NullMarked;
