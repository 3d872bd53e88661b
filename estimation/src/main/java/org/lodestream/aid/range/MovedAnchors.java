package org.lodestream.aid.range;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.lodestream.filter.Belief;

/** Acts on what {@link AnchorCheck} finds: it leaves out the anchors that have moved, and takes back those that are in place again. */
record MovedAnchors(Tag tag, RangeModel model) {
    private static final double BENT_HEADING_RAD = 0.1;

    /** Checks the anchors of the robot's level, if that is due. Returns what to tell an operator if it has left one out, and otherwise null. */
    @Nullable
    String check(RangeMemory memory, AnchorMap map, Belief belief) {
        AnchorCheck check = memory.epochs.takeTurn()
                ? AnchorCheck.of(memory.epochs.entries, map, tag, memory.scatter.inflation())
                : null;
        if (check == null) {
            return null;
        }
        List<AnchorCheck.Finding> suspects = narrowed(check.find(), memory);
        AnchorCheck.Finding moved = suspects.isEmpty() ? null : suspects.get(0);
        boolean news = false;
        for (AnchorTrack track : memory.tracks) {
            if (isAmong(track, suspects)) {
                news |= !track.leftOut;
                track.setMeasuredMoved(true);
            } else if (track.leftOut && (track.measured || moved != null) && check.isInPlace(track.id, moved)) {
                track.setMeasuredMoved(false);
            }
        }
        if (moved == null || !news) {
            return null;
        }
        startWithout(moved, memory, map, belief);
        return AnchorCheck.describe(suspects);
    }

    /** Two anchors are blamed only when more driving would not tell them apart, and neither has been convicted by itself. */
    private static List<AnchorCheck.Finding> narrowed(List<AnchorCheck.Finding> suspects, RangeMemory memory) {
        long convicted = memory.tracks.stream()
                .filter(track -> track.leftOut && isAmong(track, suspects))
                .count();
        return suspects.size() > 1 && (convicted == 1 || !memory.epochs.isNearlyFull()) ? List.of() : suspects;
    }

    private static boolean isAmong(AnchorTrack track, List<AnchorCheck.Finding> suspects) {
        return suspects.stream().anyMatch(suspect -> suspect.anchorId() == track.id);
    }

    private void startWithout(AnchorCheck.Finding moved, RangeMemory memory, AnchorMap map, Belief belief) {
        // All that the filter holds has been bent to that anchor.
        belief.inflate(moved.movedM() / 2, BENT_HEADING_RAD);
        belief.placement().unlearn();
        model.restart(belief.filter(), moved.scale(), moved.biasM());
        for (int slot = 0; slot < memory.tracks.size(); slot++) {
            AnchorTrack track = memory.tracks.get(slot);
            track.forgetPose();
            RangeAnchor anchor = map.anchors().get(track.id);
            if (anchor != null) {
                model.assign(belief.filter(), slot, anchor);
            }
        }
    }
}
