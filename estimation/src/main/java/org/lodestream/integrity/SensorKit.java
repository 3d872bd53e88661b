package org.lodestream.integrity;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.site.Profile;
import org.lodestream.site.SensorSection;

/**
 * All that fusion needs to know of a registered sensor.
 *
 * @param <M> what its aid remembers of one robot
 */
public interface SensorKit<S extends Serializable, M> extends SensorSection<S> {
    Class<M> memoryType();

    M newMemory();

    /** Null where the profile's motion model has no use for the sensor. */
    @Nullable
    Aid<M> aid(Profile profile);

    static List<SensorKit<?, ?>> all() {
        return REGISTERED.stream()
                .<SensorKit<?, ?>>map(each -> (SensorKit<?, ?>) each)
                .toList();
    }
}
