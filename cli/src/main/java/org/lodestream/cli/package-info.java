/** The commands. Their flags and output are offered; their classes are internal. */
@NullMarked
package org.lodestream.cli;

import org.jspecify.annotations.NullMarked;
