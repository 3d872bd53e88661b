/** Puts each robot's readings in order, by that robot's own clock. Internal. */
@NullMarked
package org.lodestream.stage.order;

import org.jspecify.annotations.NullMarked;
