/** A client of a schema registry, for records in Confluent's wire format. Internal. */
@NullMarked
package org.lodestream.registry;

import org.jspecify.annotations.NullMarked;
