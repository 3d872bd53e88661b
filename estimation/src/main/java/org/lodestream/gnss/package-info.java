/** Satellite fixes as an aid. Internal. */
@NullMarked
package org.lodestream.gnss;

import org.jspecify.annotations.NullMarked;
