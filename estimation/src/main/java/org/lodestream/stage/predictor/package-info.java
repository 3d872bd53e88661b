/** With current timing, carries the newest fused estimate forward to each motion reading, and gives out the pose. Internal. */
@NullMarked
package org.lodestream.stage.predictor;

import org.jspecify.annotations.NullMarked;
