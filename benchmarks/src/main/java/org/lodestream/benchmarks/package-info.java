/** Measures accuracy, and holds what all benchmarks share. Internal. */
@NullMarked
package org.lodestream.benchmarks;

import org.jspecify.annotations.NullMarked;
