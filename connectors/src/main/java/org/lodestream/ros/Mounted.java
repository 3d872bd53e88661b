package org.lodestream.ros;

import org.lodestream.geometry.Transform;

/** The frame that a sensor reports in, and its pose on the body as a recording's transforms give it. */
public record Mounted(String frame, Transform pose) {}
