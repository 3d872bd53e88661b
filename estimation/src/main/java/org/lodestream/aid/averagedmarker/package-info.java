/** The published forms of the marker aid, which are kept for comparison. Internal. */
@NullMarked
package org.lodestream.aid.averagedmarker;

import org.jspecify.annotations.NullMarked;
