/** Reads PX4's ULog files. Internal. */
@NullMarked
package org.lodestream.ulog;

import org.jspecify.annotations.NullMarked;
