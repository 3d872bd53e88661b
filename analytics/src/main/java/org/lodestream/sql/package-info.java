/** Flink SQL for the topics. Internal. */
@NullMarked
package org.lodestream.sql;

import org.jspecify.annotations.NullMarked;
