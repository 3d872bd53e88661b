package org.lodestream.attitude;

import org.jspecify.annotations.Nullable;
import org.lodestream.integrity.Aid;
import org.lodestream.integrity.SensorKit;
import org.lodestream.records.Sensor;
import org.lodestream.site.Profile;
import org.lodestream.site.Section;

/** Registers the inclinometer. */
public final class InclinometerKit implements SensorKit<Inclinometer, InclinometerAid.Memory> {
    @Override
    public Sensor sensor() {
        return Sensor.INCLINOMETER;
    }

    @Override
    public Inclinometer read(Section section) {
        return Inclinometer.read(section);
    }

    @Override
    public Class<InclinometerAid.Memory> memoryType() {
        return InclinometerAid.Memory.class;
    }

    @Override
    public InclinometerAid.Memory newMemory() {
        return new InclinometerAid.Memory();
    }

    @Override
    public @Nullable Aid<InclinometerAid.Memory> aid(Profile profile) {
        return profile.model() == Profile.Model.PLANAR || profile.model() == Profile.Model.CONSTANT_VELOCITY
                ? null
                : new InclinometerAid(profile.settings(sensor(), Inclinometer.class));
    }
}
