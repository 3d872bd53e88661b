package org.lodestream.stage;

import java.util.ArrayList;
import java.util.List;
import org.lodestream.state.Codec;

/**
 * Asks the predictor for a pose.
 *
 * @param afterTicks how many of the ticks that it travels with the filter must have run first
 * @param ahead the motion readings up to the pose that neither the filter nor the predictor has had. None if the filter is at the pose's time
 * @param segment the one that the pose states
 */
public record PoseRequest(int afterTicks, List<Tick> ahead, int segment) {
    static final Codec<PoseRequest> CODEC =
            new Codec<>(() -> new PoseRequest(0, new ArrayList<>(), 0), (io, request) -> {
                io.list(request.ahead, Tick.CODEC);
                return new PoseRequest(io.field(request.afterTicks), request.ahead, io.field(request.segment));
            });
}
