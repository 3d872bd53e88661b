package org.lodestream.simulator;

import java.util.Random;
import org.lodestream.geometry.Vector3;

/** Random numbers that a seed repeats. */
final class Seeds {
    private Seeds() {}

    /** Random's first values hardly differ between neighbouring seeds, so the seed is scrambled first. */
    static Random random(long seed, int stream) {
        return new Random(new java.util.SplittableRandom(seed * 1_000_003 + stream).nextLong());
    }

    static Vector3 gaussian(Random random) {
        return new Vector3(random.nextGaussian(), random.nextGaussian(), random.nextGaussian());
    }
}
