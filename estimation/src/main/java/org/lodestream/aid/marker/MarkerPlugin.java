package org.lodestream.aid.marker;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.lodestream.aid.Aid;
import org.lodestream.aid.AidPlugin;
import org.lodestream.filter.Channel;
import org.lodestream.filter.Ekf;
import org.lodestream.filter.tuning.Parameter.Need;
import org.lodestream.filter.tuning.Parameters;
import org.lodestream.filter.tuning.Tunable;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.markermap.MarkerMap;
import org.lodestream.markermap.Submap;
import org.lodestream.records.Sensor;
import org.lodestream.site.MapFormat;
import org.lodestream.site.Profile;
import org.lodestream.sitemaps.Atlas;
import org.lodestream.state.Stored;

/** Declares {@link MarkerAid}. */
public final class MarkerPlugin implements AidPlugin<MarkerAid.Memory>, Tunable {
    public static final String NAME = "marker";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public MarkerAid.Memory newMemory() {
        return new MarkerAid.Memory();
    }

    @Override
    public @Nullable Aid<MarkerAid.Memory> aid(Usage usage) {
        return usage.profile().settings(Camera.class).form() == Camera.Form.JOINT
                ? new MarkerAid(usage.profile(), usage.site().settings(Markers.class), usage.atlas())
                : null;
    }

    @Override
    public ProfileSection profileSection() {
        return new ProfileSection("camera", Sensor.MARKER, Camera::read);
    }

    @Override
    public SiteSection siteSection() {
        return new SiteSection(
                "markers",
                Markers::read,
                new MapFormat<>(
                        "map", "markers", "the marker map", MarkerMap.class, MarkerMap::parse, SurveyedMarkers::of));
    }

    @Override
    public HealthSource healthSource() {
        return CameraHealth.SOURCE;
    }

    @Override
    public int rank() {
        return 20;
    }

    /** Where markers are placed from the robot's own path, nothing says whether the motion sensors or the camera have the right scale. */
    @Override
    public boolean showsScale(Set<Channel> heard, Atlas atlas) {
        return !atlas.byLevel(MarkerMap.class).isEmpty();
    }

    @Override
    public @Nullable Outage outage(Set<HealthSource> sources) {
        return sources.containsAll(Set.of(CameraHealth.SOURCE, HealthSource.DRIVE))
                ? new Outage(Sensor.MARKER, List.of(3.0, 6.0), Set.of(MarkerAid.CHANNEL))
                : null;
    }

    @Override
    public void declare(Parameters list) {
        if (!list.heard(MarkerAid.CHANNEL)) {
            return;
        }
        list.showsDriveBursts = MarkerAid.CHANNEL;
        list.level("camera.bearing_sigma_deg", 0.02, Need.TIME);
        list.delay("camera", list.isInertial() ? 0.01 : 0.08);
        list.level("camera.range_sigma_m", 0.001, Need.RANGES);
        list.level("camera.range_sigma_per_m2", 0.0002, Need.RANGES);
        if (list.logs.showScale()) {
            list.learn(
                    MarkerAid.RANGE_SCALE,
                    list.calibration("camera.range_scale", 0.01, Need.RANGES),
                    list.allowance("camera.range_scale_sigma", 0.002));
        } else {
            list.unobservable("camera.range_scale", Need.REFERENCE);
        }
        list.offset("camera.range_offset_m", 0, 0.02, Need.RANGES);
        if (list.heard(MarkerAid.RVEC_CHANNEL)) {
            list.level("camera.rvec_sigma_deg", 0.2, Need.TIME);
        }
        list.leverArm("camera", 0.02);
        list.offset("camera.roll_pitch_yaw_deg", 1, 0.5, Need.RANGES);
        list.offset("camera.roll_pitch_yaw_deg", 2, 0.5, Need.RANGES);
    }

    /** For a survey: takes the markers out of a robot's filter, if it is full or if this is the end. */
    public static @Nullable Submap takeSubmap(List<Stored> memories, Ekf filter, Profile profile, boolean atEnd) {
        for (Stored each : memories) {
            if (each instanceof MarkerAid.Memory memory
                    && (atEnd || memory.held.isFull(profile.settings(Camera.class)))) {
                return memory.held.takeSubmap(filter);
            }
        }
        return null;
    }
}
