/** Numerical tools that the maps, the filter and the solvers share: the Cholesky factor, and robust losses. */
@NullMarked
package org.lodestream.numerics;

import org.jspecify.annotations.NullMarked;
