/** Reads CSV as people and spreadsheets save it, for logs and for a site's tables. Internal. */
@NullMarked
package org.lodestream.csv;

import org.jspecify.annotations.NullMarked;
