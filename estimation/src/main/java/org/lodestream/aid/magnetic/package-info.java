/** The magnetic field as an aid: each sample is fused against the map. Internal. */
@NullMarked
package org.lodestream.aid.magnetic;

import org.jspecify.annotations.NullMarked;
