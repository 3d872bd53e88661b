/** The report of a run, as one HTML file. Internal. */
@NullMarked
package org.lodestream.report;

import org.jspecify.annotations.NullMarked;
