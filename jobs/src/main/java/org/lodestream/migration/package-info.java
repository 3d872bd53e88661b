/** Reads the state of the first two releases, which was Avro, as bytes of version 2. Nothing else knows those schemas. Internal. */
@NullMarked
package org.lodestream.migration;

import org.jspecify.annotations.NullMarked;
