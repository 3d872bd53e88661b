/** The Java API: runs the job's stages in one thread, with no Kafka or Flink. See docs/java-api.md. */
@NullMarked
package org.lodestream.api;

import org.jspecify.annotations.NullMarked;
