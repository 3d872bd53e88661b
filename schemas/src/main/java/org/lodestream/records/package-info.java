/** What goes in and comes out: readings, poses, events and rejections. The offered types are in docs/java-api.md. */
@NullMarked
package org.lodestream.records;

import org.jspecify.annotations.NullMarked;
