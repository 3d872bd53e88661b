/** Measures accuracy on recordings, and the speed of the search. Internal. */
@NullMarked
package org.lodestream.benchmarks;

import org.jspecify.annotations.NullMarked;
