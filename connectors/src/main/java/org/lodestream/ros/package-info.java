/** ROS 1 bags and MCAP files, read as a stream with no ROS installed. */
@NullMarked
package org.lodestream.ros;

import org.jspecify.annotations.NullMarked;
