package org.lodestream.simulator;

import org.lodestream.geometry.Vector3;

/** A lump of magnetised steel. Its moment is the field that it gives 1 m from it, across its axis. */
record Dipole(Vector3 positionM, Vector3 momentUtM3) {
    Vector3 fieldUt(Vector3 atM) {
        Vector3 r = atM.minus(positionM);
        double r2 = r.dot(r);
        // B = (3 (m . r) r / r² - m) / r³
        return r.times(3 * momentUtM3.dot(r) / r2).minus(momentUtM3).times(1 / (r2 * Math.sqrt(r2)));
    }
}
