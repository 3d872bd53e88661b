/** The job's health, as the console and the live map show it. */
@NullMarked
package org.lodestream.health;

import org.jspecify.annotations.NullMarked;
