/** Known poses from a start, a dock or an operator. Internal. */
@NullMarked
package org.lodestream.aid.posefix;

import org.jspecify.annotations.NullMarked;
