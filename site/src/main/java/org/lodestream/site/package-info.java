/** The site file. {@link org.lodestream.site.SiteFile} is offered; the settings' accessors are internal. */
@NullMarked
package org.lodestream.site;

import org.jspecify.annotations.NullMarked;
