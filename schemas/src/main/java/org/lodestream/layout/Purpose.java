package org.lodestream.layout;

/** What a file is being read for. */
public enum Purpose {
    READINGS,
    /** A trajectory, or the truth. */
    POSES,
    /** A survey. */
    BOTH
}
