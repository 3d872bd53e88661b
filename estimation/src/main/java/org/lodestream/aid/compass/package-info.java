/** A compass, or any other source of heading, as an aid. Internal. */
@NullMarked
package org.lodestream.aid.compass;

import org.jspecify.annotations.NullMarked;
