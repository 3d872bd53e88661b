/** Satellite fixes as an aid. Internal. */
@NullMarked
package org.lodestream.aid.gnss;

import org.jspecify.annotations.NullMarked;
