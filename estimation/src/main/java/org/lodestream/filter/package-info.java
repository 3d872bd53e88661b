/** The error-state EKF, and the interfaces that motion models and aids implement. Internal. */
@NullMarked
package org.lodestream.filter;

import org.jspecify.annotations.NullMarked;
