package org.lodestream.records;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A path whose poses can be read between its points. */
public final class Track {
    private final List<TrackPoint> points;
    private final long[] timesUs;

    public Track(List<TrackPoint> points) {
        this.points = points.stream()
                .sorted(Comparator.comparingLong(TrackPoint::timeUs))
                .toList();
        timesUs = this.points.stream().mapToLong(TrackPoint::timeUs).toArray();
    }

    /** Null outside the track, and between points further apart than the given gap. */
    public @Nullable TrackPoint at(long timeUs, long maxGapUs) {
        int found = Arrays.binarySearch(timesUs, timeUs);
        if (found >= 0) {
            return points.get(found);
        }
        int next = -found - 1;
        if (next == 0 || next == timesUs.length || timesUs[next] - timesUs[next - 1] > maxGapUs) {
            return null;
        }
        return points.get(next - 1).towards(points.get(next), timeUs);
    }
}
