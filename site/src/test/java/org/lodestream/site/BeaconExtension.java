package org.lodestream.site;

import java.io.Serializable;
import org.lodestream.geometry.Vector3;
import org.lodestream.records.Sensor;

/** An aid's part of the site file, for the tests of this module, which has no aid of its own. */
public final class BeaconExtension implements SiteExtension {
    record Receiver(Vector3 antennaM, double sigmaM) implements Serializable {}

    @Override
    public String switchName() {
        return "beacon";
    }

    @Override
    public ProfileSection profileSection() {
        return new ProfileSection(
                "beacon",
                Sensor.GNSS,
                (section, model) -> new Receiver(
                        Vector3.of(section.numbers("position_m", 50, 0, 0, 0)), section.number("sigma_m", 1, 0, 10)));
    }

    @Override
    public SiteSection siteSection() {
        return new SiteSection(
                "beacons",
                section -> section.number("noise_m", 1, 0, 10),
                new MapFormat<>("map", "masts", "the masts", String.class, (name, bytes) -> name, levels -> {}));
    }
}
