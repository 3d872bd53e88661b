package org.lodestream.aid.marker;

import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.lodestream.markermap.Marker;
import org.lodestream.markermap.MarkerMap;
import org.lodestream.records.InputException;
import org.lodestream.records.Text;

/** The mapped markers of all levels together, and the level of each. */
record SurveyedMarkers(MarkerMap map, Map<Integer, String> levels) {
    /** Throws {@link InputException} if a marker is on two levels, since a robot could not tell them apart. */
    static SurveyedMarkers of(Map<String, MarkerMap> byLevel) {
        Map<Integer, Marker> all = new TreeMap<>();
        Map<Integer, String> levels = new HashMap<>();
        byLevel.forEach((level, map) -> map.markers().forEach((id, marker) -> {
            String other = levels.put(id, level);
            if (other != null) {
                throw new InputException("marker " + id + " is on the levels " + Text.quote(other) + " and "
                        + Text.quote(level) + "; give each level markers of its own");
            }
            all.put(id, marker);
        }));
        return new SurveyedMarkers(new MarkerMap(all), levels);
    }
}
