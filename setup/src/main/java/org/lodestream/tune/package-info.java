/** Finds a site file's noise levels, calibrations and delays from ordinary logs, with no truth. */
@NullMarked
package org.lodestream.tune;

import org.jspecify.annotations.NullMarked;
