package org.lodestream.aid.compass;

import java.util.Map;
import org.lodestream.aid.Aid;
import org.lodestream.aid.AidPlugin;
import org.lodestream.filter.tuning.Parameter;
import org.lodestream.filter.tuning.Parameter.Need;
import org.lodestream.filter.tuning.Parameters;
import org.lodestream.filter.tuning.Tunable;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.Sensor;

/** Declares {@link CompassAid}. */
public final class CompassPlugin implements AidPlugin<CompassAid.Memory>, Tunable {

    @Override
    public String name() {
        return "compass";
    }

    @Override
    public CompassAid.Memory newMemory() {
        return new CompassAid.Memory();
    }

    @Override
    public Aid<CompassAid.Memory> aid(Usage usage) {
        return new CompassAid(usage.profile().settings(Compass.class));
    }

    @Override
    public ProfileSection profileSection() {
        return new ProfileSection("compass", Sensor.COMPASS, (section, model) -> Compass.read(section));
    }

    @Override
    public HealthSource healthSource() {
        return CompassHealth.SOURCE;
    }

    @Override
    public int rank() {
        return 40;
    }

    @Override
    public void declare(Parameters list) {
        if (!list.heard(CompassAid.CHANNEL)) {
            return;
        }
        list.level("compass.sigma_deg", 0.05, Need.TIME);
        Parameter sigma = list.level("compass.disturbance_sigma_deg", 0.05, Need.DISTANCE);
        list.ties.put(list.level("compass.disturbance_length_m", 1, Need.DISTANCE), Map.of(sigma, 0.5));
        list.level("compass.deviation_sigma_deg", 0.1, Need.TURNS);
        list.learn(
                CompassAid.BIAS,
                list.calibration("compass.yaw_deg", 2, Need.DISTANCE),
                list.allowance("compass.bias_sigma_deg", 0.3));
        list.delay("compass", 0.1);
    }
}
