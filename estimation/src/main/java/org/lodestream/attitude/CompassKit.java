package org.lodestream.attitude;

import org.lodestream.integrity.Aid;
import org.lodestream.integrity.SensorKit;
import org.lodestream.records.Sensor;
import org.lodestream.site.Profile;
import org.lodestream.site.Section;

/** Registers the compass. */
public final class CompassKit implements SensorKit<Compass, CompassAid.Memory> {
    @Override
    public Sensor sensor() {
        return Sensor.COMPASS;
    }

    @Override
    public Compass read(Section section) {
        return Compass.read(section);
    }

    @Override
    public Class<CompassAid.Memory> memoryType() {
        return CompassAid.Memory.class;
    }

    @Override
    public CompassAid.Memory newMemory() {
        return new CompassAid.Memory();
    }

    @Override
    public Aid<CompassAid.Memory> aid(Profile profile) {
        return new CompassAid(profile.settings(sensor(), Compass.class));
    }
}
