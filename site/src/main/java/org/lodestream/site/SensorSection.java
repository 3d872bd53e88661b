package org.lodestream.site;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.lodestream.records.Sensor;

/**
 * A sensor whose own package reads its section of a profile. Each is named by one line of this interface's file in
 * META-INF/services.
 *
 * @param <S> its checked settings
 */
public interface SensorSection<S extends Serializable> {
    /** In the order of their lines, which is the order in which their aids run. */
    List<SensorSection<?>> REGISTERED = load();

    /** Its name in lower case is the section's key, and its name under {@code aids}. */
    Sensor sensor();

    /** Every section has a {@code time_offset_s} too, which the profile reads. */
    S read(Section section);

    private static List<SensorSection<?>> load() {
        List<SensorSection<?>> all = new ArrayList<>();
        ServiceLoader.load(SensorSection.class, SensorSection.class.getClassLoader())
                .forEach(all::add);
        return List.copyOf(all);
    }
}
