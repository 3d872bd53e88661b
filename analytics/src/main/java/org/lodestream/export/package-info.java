/** Writes poses in the formats that analytics and mapping tools read. Internal. */
@NullMarked
package org.lodestream.export;

import org.jspecify.annotations.NullMarked;
