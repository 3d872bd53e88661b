/** The flat vocabulary that CSV columns and JSON keys share. Internal. */
@NullMarked
package org.lodestream.flat;

import org.jspecify.annotations.NullMarked;
