/** The magnetic map: its grid, its file, its picture, and how it is built from a survey. Internal. */
@NullMarked
package org.lodestream.magneticmap;

import org.jspecify.annotations.NullMarked;
