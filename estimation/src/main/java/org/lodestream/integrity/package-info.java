/** The health of each sensor, and the arbiter that decides where a robot is put and how far its pose is believed. Internal. */
@NullMarked
package org.lodestream.integrity;

import org.jspecify.annotations.NullMarked;
