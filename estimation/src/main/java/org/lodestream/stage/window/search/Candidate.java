package org.lodestream.stage.window.search;

/** A node and heading for a {@link QueryPath}, and its score there. Lower is better. */
public record Candidate(int column, int row, int heading, double scoreUt2) {}
