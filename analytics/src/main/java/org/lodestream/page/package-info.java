/** What the live map and the report share: the site's layers, and the files that a browser is given. Internal. */
@NullMarked
package org.lodestream.page;

import org.jspecify.annotations.NullMarked;
