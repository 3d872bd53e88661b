package org.lodestream.benchmarks;

/** A way in which a sensor misleads. */
enum Fault {
    STOPS("stops"),
    FREEZES("freezes"),
    ZERO("reads zero"),
    REPEATS("repeats"),
    JUMPS("jumps"),
    DRIFTS("drifts"),
    FLIPS("flips sign"),
    UNIT("changes unit"),
    OVERSTATES("overstates"),
    LATE("is late");

    final String words;

    Fault(String words) {
        this.words = words;
    }
}
