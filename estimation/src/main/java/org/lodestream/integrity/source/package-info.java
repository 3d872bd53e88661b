/** The devices whose health is watched, and what each declares of its readings. Internal. */
@NullMarked
package org.lodestream.integrity.source;

import org.jspecify.annotations.NullMarked;
