/** Judges each sensor by its own readings: whether they stop, stick or jump. Internal. */
@NullMarked
package org.lodestream.integrity.screening;

import org.jspecify.annotations.NullMarked;
