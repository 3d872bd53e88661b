/** Sparse least squares over unknowns in blocks of three, such as the poses of a path. */
@NullMarked
package org.lodestream.leastsquares;

import org.jspecify.annotations.NullMarked;
