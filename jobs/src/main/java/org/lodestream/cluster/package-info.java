/** The entry point of the jar for a Flink cluster. Internal. */
@NullMarked
package org.lodestream.cluster;

import org.jspecify.annotations.NullMarked;
