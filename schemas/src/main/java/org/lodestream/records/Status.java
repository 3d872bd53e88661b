package org.lodestream.records;

/** How far a pose can be trusted. */
public enum Status {
    /** The robot has not been placed yet: the coordinates mean nothing on the site. */
    INITIALIZING,
    /** A measurement against the site has recently agreed with the pose. */
    TRACKING,
    /** Dead reckoning alone, from a known place. */
    COASTING,
    /** Once placed, but now too uncertain to use. */
    LOST
}
