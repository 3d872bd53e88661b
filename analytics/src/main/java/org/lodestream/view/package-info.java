/** The live map: follows the poses and events topics, and serves what it knows of the fleet. Internal. */
@NullMarked
package org.lodestream.view;

import org.jspecify.annotations.NullMarked;
