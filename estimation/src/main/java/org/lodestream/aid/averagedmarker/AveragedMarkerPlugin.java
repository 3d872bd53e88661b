package org.lodestream.aid.averagedmarker;

import org.jspecify.annotations.Nullable;
import org.lodestream.aid.Aid;
import org.lodestream.aid.AidPlugin;
import org.lodestream.aid.marker.Camera;
import org.lodestream.aid.marker.MarkerPlugin;
import org.lodestream.aid.marker.Markers;

/** Declares {@link AveragedMarkerAid}. */
public final class AveragedMarkerPlugin implements AidPlugin<AveragedMarkerAid.Memory> {

    @Override
    public String name() {
        return "averaged_marker";
    }

    @Override
    public String switchName() {
        return MarkerPlugin.NAME;
    }

    @Override
    public AveragedMarkerAid.Memory newMemory() {
        return new AveragedMarkerAid.Memory();
    }

    @Override
    public boolean outlivesFilter() {
        return true;
    }

    @Override
    public @Nullable Aid<AveragedMarkerAid.Memory> aid(Usage usage) {
        return usage.profile().settings(Camera.class).form() == Camera.Form.JOINT
                ? null
                : new AveragedMarkerAid(usage.profile(), usage.site().settings(Markers.class));
    }
}
