package org.lodestream.aid.inclinometer;

import org.jspecify.annotations.Nullable;
import org.lodestream.aid.Aid;
import org.lodestream.aid.AidPlugin;
import org.lodestream.filter.tuning.Parameter.Need;
import org.lodestream.filter.tuning.Parameters;
import org.lodestream.filter.tuning.Tunable;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.Sensor;
import org.lodestream.site.Profile;

/** Declares {@link InclinometerAid}. */
public final class InclinometerPlugin implements AidPlugin<InclinometerAid.Memory>, Tunable {
    public static final String NAME = "inclinometer";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public InclinometerAid.Memory newMemory() {
        return new InclinometerAid.Memory();
    }

    @Override
    public @Nullable Aid<InclinometerAid.Memory> aid(Usage usage) {
        Profile profile = usage.profile();
        return profile.model() == Profile.Model.PLANAR || profile.model() == Profile.Model.CONSTANT_VELOCITY
                ? null
                : new InclinometerAid(profile.settings(Inclinometer.class));
    }

    @Override
    public ProfileSection profileSection() {
        return new ProfileSection("inclinometer", Sensor.INCLINOMETER, (section, model) -> Inclinometer.read(section));
    }

    @Override
    public HealthSource healthSource() {
        return InclinometerAid.HEALTH;
    }

    @Override
    public void declare(Parameters list) {
        if (list.heard(InclinometerAid.CHANNEL)) {
            list.level("inclinometer.sigma_deg", 0.005, Need.TIME);
            list.learn(
                    InclinometerAid.BIAS,
                    list.calibration("inclinometer.offset_deg", 0.3, Need.SLOPES),
                    list.allowance("inclinometer.bias_sigma_deg", 0.03));
            list.delay("inclinometer", 0.04);
        }
    }
}
