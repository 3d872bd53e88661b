/** Looks at a user's logs: what they hold, what is amiss with them, and the site file that they need. Internal. */
@NullMarked
package org.lodestream.inspect;

import org.jspecify.annotations.NullMarked;
