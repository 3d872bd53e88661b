/** Scores poses against ground truth. Internal. */
@NullMarked
package org.lodestream.evaluation;

import org.jspecify.annotations.NullMarked;
