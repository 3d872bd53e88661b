/** ROS recordings of every kind, read as a stream with no ROS installed. Internal. */
@NullMarked
package org.lodestream.ros;

import org.jspecify.annotations.NullMarked;
