/** The last stage: runs each profile's motion model and aids, and gives out poses. Internal. */
@NullMarked
package org.lodestream.stage.fusion;

import org.jspecify.annotations.NullMarked;
