/** Files and messages that are compressed, and temporary copies of input. Internal. */
@NullMarked
package org.lodestream.packing;

import org.jspecify.annotations.NullMarked;
