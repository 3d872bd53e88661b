/** Finds the path of drives that have no poses, from their odometry and from the field agreeing with itself. */
@NullMarked
package org.lodestream.selfsurvey;

import org.jspecify.annotations.NullMarked;
