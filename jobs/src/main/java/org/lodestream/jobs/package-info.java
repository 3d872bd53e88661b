/** The Flink job: thin keyed operators around the stages, and Kafka at both ends. Internal. */
@NullMarked
package org.lodestream.jobs;

import org.jspecify.annotations.NullMarked;
