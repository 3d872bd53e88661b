/** The job's source of readings, which loses no record in silence and tells how far it has got. */
@NullMarked
package org.lodestream.source;

import org.jspecify.annotations.NullMarked;
