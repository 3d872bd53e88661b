/** Avro encodings of topic records and of stored state. Internal: the schemas are what is offered. */
@NullMarked
package org.lodestream.avro;

import org.jspecify.annotations.NullMarked;
