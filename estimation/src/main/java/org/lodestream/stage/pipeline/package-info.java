/** Assembles the stages for a site, for the Java API and the Flink job alike. Internal. */
@NullMarked
package org.lodestream.stage.pipeline;

import org.jspecify.annotations.NullMarked;
