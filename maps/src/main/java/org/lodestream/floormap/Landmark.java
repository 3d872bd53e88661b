package org.lodestream.floormap;

/** A ring of magnets in the floor. Its first magnet lies in the direction of {@code yawRad}. */
public record Landmark(int id, double xM, double yM, double yawRad, int pattern) {}
