/** Simulated sites and fleets, with ground truth. It shares no model with the estimator. Internal. */
@NullMarked
package org.lodestream.simulator;

import org.jspecify.annotations.NullMarked;
