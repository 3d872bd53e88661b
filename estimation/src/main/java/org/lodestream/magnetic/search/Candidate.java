package org.lodestream.magnetic.search;

/** A node and heading for a {@link Probe}, and its score there. Lower is better. */
public record Candidate(int column, int row, int heading, double scoreUt2) {}
