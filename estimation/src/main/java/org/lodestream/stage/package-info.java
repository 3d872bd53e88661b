/** What the stages pass to each other. Internal. */
@NullMarked
package org.lodestream.stage;

import org.jspecify.annotations.NullMarked;
