/** Camera sightings of markers as an aid, whether or not their places are known. Internal. */
@NullMarked
package org.lodestream.aid.marker;

import org.jspecify.annotations.NullMarked;
