package org.lodestream.selfsurvey;

import java.util.List;
import java.util.function.DoubleConsumer;

/** Takes a {@link Graph} from dead reckoning to its solution: the compass, then by turns association of passes and a search for loops. */
final class Solver {
    private static final Field.Link NONE = (reading, other) -> false;
    private static final int MAX_SEARCHES = 12;
    private static final int MAX_ASSOCIATION_STEPS = 40;

    /** Association has ended when a step adds under this share of comparisons. */
    private static final double MIN_GROWTH = 0.03;

    /** In length scales. A search follows association at each of the middle ones. */
    private static final double FIRST_LINK_SIGMA = 0.1;

    private static final double[] LINK_SIGMAS = {0.18, 0.27};
    private static final double LAST_LINK_SIGMA = 0.35;
    private static final double WIDENING = 1.25;
    private static final double FIELD_INFLATION = 3;
    private static final double AFTER_CLOSING_LINK_SIGMA = 0.15;
    private static final double CLOSURE_INFLATION = 3;

    private final Graph graph;
    private final DoubleConsumer progress;
    private final double linkScale;
    private int steps;
    int rejectedLoops;

    /** A link scale below 1 compares passes later, trusts them less, and leaves more to the search for loops. */
    Solver(Graph graph, double linkScale, DoubleConsumer progress) {
        this.linkScale = linkScale;
        this.graph = graph;
        this.progress = progress;
    }

    void solve() {
        graph.fieldInflation = FIELD_INFLATION / linkScale;
        repeat(4, NONE);
        tie();
        repeat(3, NONE);
        graph.learnNoise();
        LoopSearch search = new LoopSearch(graph);
        graph.linkSigma = linkScale * FIRST_LINK_SIGMA;
        int searches = 0;
        for (double widest : LINK_SIGMAS) {
            int inVain = 0;
            do {
                if (inVain == 0) {
                    associate(linkScale * widest);
                }
                List<Closure> candidates = search.candidates();
                Consensus consensus = new Consensus(graph, candidates);
                List<Closure> found = consensus.accepted();

                rejectedLoops += consensus.rejected();
                inVain = !found.isEmpty() ? 0 : search.cutShort() ? inVain + 1 : 3;
                if (!found.isEmpty()) {
                    close(found);
                }
            } while (++searches < MAX_SEARCHES && inVain < 3);
        }
        // The comparisons of passes now hold the evidence that the closures were found by, and hold it more exactly.
        graph.closures.replaceAll(closure -> new Closure(
                closure.source(),
                closure.target(),
                closure.offsetM(),
                CLOSURE_INFLATION * closure.sigmaM(),
                closure.evidence()));
        associate(LAST_LINK_SIGMA);
        graph.fieldInflation = 1;
        for (int i = 0; i < 4; i++) {
            step(graph::linked, 0.6);
        }
    }

    private void tie() {
        if (!graph.ties.started()) {
            Groups groups = new Groups(graph);
            graph.ties.tryToStart(graph.unknowns, groups::of);
        }
    }

    /** The step may move the path by metres, so association goes on from its surest passes again. */
    private void close(List<Closure> found) {

        graph.closures.addAll(found);
        graph.fresh = found.size();
        step(graph::linked, 1);
        graph.fresh = 0;
        graph.linkSigma = Math.min(graph.linkSigma, linkScale * AFTER_CLOSING_LINK_SIGMA);
        tie();
    }

    /** The surest passes are compared first, and the less sure only when that has stopped tightening the path. */
    private void associate(double widest) {
        int most = graph.links();
        for (int i = 0; i < MAX_ASSOCIATION_STEPS; i++) {
            step(graph::linked, 1);
            if (i % 2 == 1) {
                graph.learnNoise();
            }
            boolean stalled = graph.links() <= (1 + MIN_GROWTH) * most;
            most = Math.max(most, graph.links());
            if (stalled && graph.linkSigma >= widest) {
                return;
            }
            graph.linkSigma = stalled ? Math.min(widest, WIDENING * graph.linkSigma) : graph.linkSigma;
        }
    }

    private void repeat(int times, Field.Link link) {
        for (int i = 0; i < times; i++) {
            step(link, 1);
        }
    }

    private void step(Field.Link link, double share) {
        graph.step(link, share);
        progress.accept(1 - Math.pow(0.95, ++steps));
    }
}
