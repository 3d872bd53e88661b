/** A real Kafka broker and a real Flink cluster inside this process, on loopback. Internal. */
@NullMarked
package org.lodestream.embedded;

import org.jspecify.annotations.NullMarked;
