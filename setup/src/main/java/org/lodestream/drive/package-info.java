/** Reads logs as drives: the dead-reckoned path, the field along it, and the few places that were measured. */
@NullMarked
package org.lodestream.drive;

import org.jspecify.annotations.NullMarked;
