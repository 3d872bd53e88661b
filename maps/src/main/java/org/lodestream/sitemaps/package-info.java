/** Loads every map that a site names. Internal. */
@NullMarked
package org.lodestream.sitemaps;

import org.jspecify.annotations.NullMarked;
