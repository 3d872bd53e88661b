/** What every aid implements and declares. Each aid has a package below this one. Internal. */
@NullMarked
package org.lodestream.aid;

import org.jspecify.annotations.NullMarked;
