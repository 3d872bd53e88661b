/** Reads NMEA 0183 receiver logs. Internal. */
@NullMarked
package org.lodestream.nmea;

import org.jspecify.annotations.NullMarked;
