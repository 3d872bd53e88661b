package org.lodestream.selfsurvey;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrix2x2;
import org.ejml.dense.fixed.CommonOps_DDF2;
import org.lodestream.geometry.Vector3;
import org.lodestream.leastsquares.Errors;
import org.lodestream.leastsquares.Term;

/**
 * Chooses among candidate closures. The best of many places often matches well by chance, so a closure needs odds that outweigh
 * the room it had to be found in, alone or with others that ask for the same correction.
 */
final class Consensus {
    /** Natural logarithms of odds. */
    private static final double MIN_SUPPORT = 16;

    private static final double MARGIN = 6;

    /** What a match by chance often reaches. */
    private static final double CHANCE = 5;

    private static final double AGREE_CHI_SQUARE = 12;
    private static final int MAX_CANDIDATES = 600;

    /** The draws understate how far a path can bend. */
    private static final double INFLATION = 2;

    /** The residual is in metres, and the errors are its draws. */
    private static final class Candidate {
        final Closure closure;
        final double xM;
        final double yM;
        final double[] errorsX;
        final double[] errorsY;

        Candidate(Closure closure, Graph graph) {
            this.closure = closure;
            Term term = closure.term(graph.unknowns).whiten(1 / closure.sigmaM(), 1 / closure.sigmaM());
            xM = term.residual(0);
            yM = term.residual(1);
            errorsX = graph.errors().of(term, 0);
            errorsY = graph.errors().of(term, 1);
        }
    }

    private final Graph graph;
    private final List<Candidate> ranked;
    private int rejected;

    Consensus(Graph graph, List<Closure> candidates) {
        this.graph = graph;
        List<Closure> distinct = new ArrayList<>();
        for (Closure candidate : candidates.stream()
                .sorted(Comparator.comparingDouble(Closure::evidence).reversed())
                .toList()) {
            if (distinct.size() < MAX_CANDIDATES && distinct.stream().noneMatch(kept -> repeats(candidate, kept))) {
                distinct.add(candidate);
            }
        }
        ranked = distinct.stream().map(closure -> new Candidate(closure, graph)).toList();
    }

    /** Neighbouring patches share readings, and would give the same evidence twice. */
    private boolean repeats(Closure a, Closure b) {
        return (near(a.source(), b.source()) && near(a.target(), b.target()))
                || (near(a.source(), b.target()) && near(a.target(), b.source()));
    }

    private boolean near(int knot, int other) {
        Vector3 offM = graph.unknowns.get(knot).minus(graph.unknowns.get(other));
        return Math.hypot(offM.x(), offM.y()) < 4 * graph.prior.lengthScaleM()
                && graph.relativeSigmaM(knot, other) < graph.prior.lengthScaleM();
    }

    /** How many distinct candidates were not accepted. */
    int rejected() {
        return rejected;
    }

    List<Closure> accepted() {
        int size = ranked.size();
        boolean[][] conflict = new boolean[size][size];
        double[] support = IntStream.range(0, size)
                .parallel()
                .mapToDouble(i -> support(i, conflict[i]))
                .toArray();
        List<Integer> chosen = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            boolean wins = support[i] >= MIN_SUPPORT;
            for (int rival = 0; wins && rival < size; rival++) {
                wins = !(conflict[i][rival] && support[rival] > support[i] - MARGIN);
            }

            if (wins) {
                chosen.add(i);
            }
        }
        rejected = size - chosen.size();
        return chosen.stream().map(i -> ranked.get(i).closure).toList();
    }

    /** A candidate's own odds, and those of every other that it makes likely. Marks the ones that it rules out. */
    private double support(int index, boolean[] conflict) {
        Candidate candidate = ranked.get(index);
        DMatrix2x2 own = covariance(candidate, candidate);
        double support = odds(candidate, own, candidate.xM, candidate.yM);
        DMatrix2x2 inverse = new DMatrix2x2();
        CommonOps_DDF2.invert(own, inverse);
        for (int i = 0; i < ranked.size(); i++) {
            Candidate other = ranked.get(i);
            if (i == index) {
                continue;
            }
            // Given this candidate, the other's residual has mean K r and covariance S - K Cᵀ, where K = C S₁⁻¹.
            DMatrix2x2 cross = covariance(other, candidate);
            DMatrix2x2 gain = new DMatrix2x2();
            CommonOps_DDF2.mult(cross, inverse, gain);
            DMatrix2x2 left = covariance(other, other);
            double before = CommonOps_DDF2.det(left);
            CommonOps_DDF2.multAddTransB(-1, gain, cross, left);
            double xM = other.xM - gain.a11 * candidate.xM - gain.a12 * candidate.yM;
            double yM = other.yM - gain.a21 * candidate.xM - gain.a22 * candidate.yM;
            if (CommonOps_DDF2.det(left) < before / 4) {
                conflict[i] = chiSquare(left, xM, yM) > AGREE_CHI_SQUARE;
                support += conflict[i] ? 0 : Math.max(0, odds(other, left, xM, yM) - CHANCE);
            }
        }
        return support;
    }

    /** Its evidence, times the prior probability of a spot the size of its own uncertainty. */
    private static double odds(Candidate candidate, DMatrix2x2 covarianceM2, double xM, double yM) {
        return candidate.closure.evidence()
                - chiSquare(covarianceM2, xM, yM) / 2
                + Math.max(
                        -8,
                        Math.log(
                                Math.pow(candidate.closure.sigmaM(), 2) / Math.sqrt(CommonOps_DDF2.det(covarianceM2))));
    }

    private static double chiSquare(DMatrix2x2 s, double x, double y) {
        return (s.a22 * x * x - (s.a12 + s.a21) * x * y + s.a11 * y * y) / CommonOps_DDF2.det(s);
    }

    private static DMatrix2x2 covariance(Candidate a, Candidate b) {
        double noiseM2 = a.closure.equals(b.closure) ? a.closure.sigmaM() * a.closure.sigmaM() : 0;
        return new DMatrix2x2(
                INFLATION * Errors.covariance(a.errorsX, b.errorsX) + noiseM2,
                INFLATION * Errors.covariance(a.errorsX, b.errorsY),
                INFLATION * Errors.covariance(a.errorsY, b.errorsX),
                INFLATION * Errors.covariance(a.errorsY, b.errorsY) + noiseM2);
    }
}
