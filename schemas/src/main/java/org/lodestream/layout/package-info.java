/** How a user's own logs are laid out: their column names, units and axes, and their ROS topics. Internal. */
@NullMarked
package org.lodestream.layout;

import org.jspecify.annotations.NullMarked;
