package org.lodestream.records;

import org.lodestream.state.Codec;

/** How far a pose can be trusted. */
public enum Status {
    /** The robot has not been placed yet: the coordinates mean nothing on the site. */
    INITIALIZING,
    /** A measurement against the site has recently agreed with the pose. */
    TRACKING,
    /** Dead reckoning alone, from a known place. */
    COASTING,
    /** Once placed, but now too uncertain to use. */
    LOST;

    public static final Codec<Status> CODEC = Codec.ofEnum(Status.class);

    private final String label = Text.label(this);

    /** As it is spelled in files and topics. */
    public String label() {
        return label;
    }

    /** From its label, in any case. */
    public static Status of(String label) {
        for (Status status : values()) {
            if (status.label.equalsIgnoreCase(label)) {
                return status;
            }
        }
        throw new InputException("status is " + Text.quote(label) + ", not initializing, tracking, coasting or lost");
    }
}
