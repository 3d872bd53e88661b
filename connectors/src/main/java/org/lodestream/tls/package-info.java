/** What TLS clients trust, and present. Internal. */
@NullMarked
package org.lodestream.tls;

import org.jspecify.annotations.NullMarked;
