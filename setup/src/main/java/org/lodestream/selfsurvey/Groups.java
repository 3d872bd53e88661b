package org.lodestream.selfsurvey;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.lodestream.drive.Trace;

/** Which drives are joined: by a closure, by passes that are compared, or by ties to the site. */
final class Groups {
    /** A drive that is not joined is uncertain by hundreds of metres. */
    private static final double JOINED_SIGMA_M = 50;

    private static final double MIN_ODDS = 1.5;

    private final Graph graph;

    Groups(Graph graph) {
        this.graph = graph;
    }

    /**
     * The drives to keep: the group with the most driving among those that are joined and whose passes agree. Two floors can
     * match in one place by chance, but then they disagree everywhere else. SimulatedDrives that are tied to the site count as joined.
     */
    List<Trace> largest(Agreement agreement) {
        List<BlockNumbering.Chain> chains = graph.layout.chains;
        int[] joined = chains.stream().mapToInt(this::of).toArray();
        int[] group = IntStream.range(0, chains.size()).toArray();
        for (int a = 1; a < group.length; a++) {
            for (int b = 0; b < a; b++) {
                if (group[a] != group[b]
                        && joined[a] == joined[b]
                        && belongTogether(chains.get(a), chains.get(b), agreement)) {
                    int from = Math.max(group[a], group[b]);
                    int to = Math.min(group[a], group[b]);
                    Arrays.setAll(group, i -> group[i] == from ? to : group[i]);
                }
            }
        }
        return Collections.max(
                IntStream.range(0, group.length)
                        .boxed()
                        .collect(Collectors.groupingBy(
                                i -> group[i],
                                TreeMap::new,
                                Collectors.mapping(i -> chains.get(i).drive(), Collectors.toList())))
                        .values(),
                Comparator.comparingDouble(
                        drives -> drives.stream().mapToDouble(Trace::travelM).sum()));
    }

    private boolean belongTogether(BlockNumbering.Chain a, BlockNumbering.Chain b, Agreement agreement) {
        if (graph.ties.started()
                && !a.drive().ties().isEmpty()
                && !b.drive().ties().isEmpty()) {
            return true;
        }
        Map<Agreement.State, Long> counts = agreement.between(a, b);
        return counts.getOrDefault(Agreement.State.AGREES, 0L)
                > MIN_ODDS * counts.getOrDefault(Agreement.State.DISAGREES, 0L);
    }

    /** The index of the first drive that this one is joined to, which may be its own. */
    int of(BlockNumbering.Chain chain) {
        return IntStream.range(0, graph.layout.chains.size())
                .filter(i -> graph.relativeSigmaM(
                                chain.firstKnot(), graph.layout.chains.get(i).firstKnot())
                        < JOINED_SIGMA_M)
                .findFirst()
                .orElseThrow();
    }
}
