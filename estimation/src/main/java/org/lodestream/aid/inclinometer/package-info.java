/** A pitch sensor as an aid. Internal. */
@NullMarked
package org.lodestream.aid.inclinometer;

import org.jspecify.annotations.NullMarked;
