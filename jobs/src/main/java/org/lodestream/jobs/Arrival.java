package org.lodestream.jobs;

/** How one robot's records reach the job. */
public enum Arrival {
    /** From one partition, unless the topic gains partitions while the job runs. */
    KEYED,
    /** The topic's history may hold them in several partitions. */
    MOVED,
    /** The source has put them in order already. */
    SORTED
}
