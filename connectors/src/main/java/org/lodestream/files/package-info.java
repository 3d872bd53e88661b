/** Reads and writes CSV, JSON Lines and TUM files. Internal. */
@NullMarked
package org.lodestream.files;

import org.jspecify.annotations.NullMarked;
