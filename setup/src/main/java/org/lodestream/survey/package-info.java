/** Finds the poses of a survey drive that has no positioning system, only measured points. Internal. */
@NullMarked
package org.lodestream.survey;

import org.jspecify.annotations.NullMarked;
