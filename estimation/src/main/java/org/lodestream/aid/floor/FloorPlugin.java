package org.lodestream.aid.floor;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.lodestream.aid.Aid;
import org.lodestream.aid.AidPlugin;
import org.lodestream.floormap.FloorMap;
import org.lodestream.floormap.FloorTable;
import org.lodestream.integrity.source.HealthSource;
import org.lodestream.records.InputException;
import org.lodestream.records.Sensor;
import org.lodestream.site.MapFormat;

/** Declares {@link FloorAid}. */
public final class FloorPlugin implements AidPlugin<FloorAid.Memory> {

    @Override
    public String name() {
        return "floor_magnet";
    }

    @Override
    public FloorAid.Memory newMemory() {
        return new FloorAid.Memory();
    }

    @Override
    public boolean outlivesFilter() {
        return true;
    }

    @Override
    public @Nullable Aid<FloorAid.Memory> aid(Usage usage) {
        Map<String, FloorMap> maps = usage.atlas().byLevel(FloorMap.class);
        return maps.isEmpty() || !usage.isWheeled()
                ? null
                : new FloorAid(
                        maps,
                        usage.site().settings(FloorMagnets.class),
                        usage.profile().settings(Hall.class));
    }

    @Override
    public ProfileSection profileSection() {
        return new ProfileSection("hall", Sensor.HALL, (section, model) -> Hall.read(section));
    }

    @Override
    public SiteSection siteSection() {
        return new SiteSection(
                "floor",
                FloorMagnets::read,
                new MapFormat<>(
                        "map",
                        "floor",
                        "the landmark table",
                        FloorMap.class,
                        FloorTable::parse,
                        FloorPlugin::checkLevels));
    }

    @Override
    public HealthSource healthSource() {
        return HallHealth.SOURCE;
    }

    private static void checkLevels(Map<String, FloorMap> byLevel) {
        InputException.require(
                byLevel.values().stream()
                                .map(floor -> floor.patterns().magnets())
                                .distinct()
                                .count()
                        <= 1,
                "the floor landmarks of all levels must have the same number of magnets");
    }
}
