package org.lodestream.aid.posefix;

import java.util.Set;
import org.lodestream.aid.Aid;
import org.lodestream.aid.AidPlugin;
import org.lodestream.filter.Channel;
import org.lodestream.filter.tuning.Parameter.Need;
import org.lodestream.filter.tuning.Parameters;
import org.lodestream.filter.tuning.Tunable;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.Sensor;
import org.lodestream.sitemaps.Atlas;

/** Declares {@link PoseFixAid}. */
public final class PoseFixPlugin implements AidPlugin<PoseFixAid.Memory>, Tunable {
    public static final String NAME = "pose_fix";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public PoseFixAid.Memory newMemory() {
        return new PoseFixAid.Memory();
    }

    @Override
    public boolean outlivesFilter() {
        return true;
    }

    @Override
    public Aid<PoseFixAid.Memory> aid(Usage usage) {
        return new PoseFixAid(usage.profile(), usage.atlas().levels().keySet());
    }

    @Override
    public ProfileSection profileSection() {
        return new ProfileSection("pose_fix", Sensor.FIX, (section, model) -> PoseFixSettings.read(section));
    }

    @Override
    public HealthSource healthSource() {
        return PoseFixHealth.SOURCE;
    }

    @Override
    public boolean showsScale(Set<Channel> heard, Atlas atlas) {
        return heard.contains(PoseFixAid.CHANNEL);
    }

    @Override
    public void declare(Parameters list) {
        if (list.heard(PoseFixAid.CHANNEL)) {
            list.level("pose_fix.sigma_m", 0.001, Need.TIME);
            list.level("pose_fix.yaw_sigma_rad", 0.0005, Need.TIME);
            list.delay("pose_fix", 0.04);
        }
    }
}
