/** Records on topics, and plain Kafka clients for them. Internal. */
@NullMarked
package org.lodestream.kafka;

import org.jspecify.annotations.NullMarked;
