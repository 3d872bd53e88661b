/** The bytes in which the job stores what it knows of a robot. docs/formats.md gives the rules. Internal. */
@NullMarked
package org.lodestream.state;

import org.jspecify.annotations.NullMarked;
