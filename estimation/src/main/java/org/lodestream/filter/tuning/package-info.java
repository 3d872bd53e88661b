/** What the models and aids declare of themselves to the tuner. Internal. */
@NullMarked
package org.lodestream.filter.tuning;

import org.jspecify.annotations.NullMarked;
