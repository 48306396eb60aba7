package org.missive.models.internal.volatility;

import java.util.List;
import org.missive.core.internal.chain.MarkovBelief;
import org.missive.core.internal.chain.MarkovNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;

/**
 * Regimes that follow a Markov chain from a start before the first step. Its matrix A has a Dirichlet prior:
 *
 * <pre>log f = log p(s₀) + Σₜ log A(sₜ₋₁, sₜ) + log Dirichlet(A)</pre>
 *
 * The path gets the weights E log A, and the matrix the expected counts of moves.
 */
final class RegimeChain implements Fragment {
    final Node<MarkovNode.Inbox, MarkovBelief> path;
    final Node<double[], Transitions> matrix;
    private final Supplied<Volatility> prior;
    private final int regimes;

    RegimeChain(Supplied<Volatility> prior, int steps, boolean hard) {
        this.prior = prior;
        regimes = prior.initial().regimes();
        MarkovNode soft = new MarkovNode(regimes, steps + 1);
        path = hard ? new HardPath(soft) : soft;
        matrix = new MatrixNode(regimes);
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(path, this::toPath), new Edge<>(matrix, (state, counts) -> {
            Vectors.addScaled(
                    counts,
                    1,
                    state.get(prior).transitions().after(state.get(path)).counts());
        }));
    }

    @Override
    public double expectedLogFactor(State state) {
        Volatility before = state.get(prior);
        MarkovBelief moves = state.get(path);
        double[] meanLogs = state.get(matrix).meanLogs();
        double sum = before.transitions().logDensity(meanLogs);
        for (int from = 0; from < regimes; from++) {
            sum += moves.starts(from) > 0 ? moves.starts(from) * Math.log(before.shares()[from]) : 0;
            for (int to = 0; to < regimes; to++) {
                sum += moves.transitions(from, to) * meanLogs[from * regimes + to];
            }
        }
        return sum;
    }

    private void toPath(State state, MarkovNode.Inbox inbox) {
        double[] meanLogs = state.get(matrix).meanLogs();
        for (int from = 0; from < regimes; from++) {
            inbox.addInitial(from, Math.log(state.get(prior).shares()[from]));
            for (int to = 0; to < regimes; to++) {
                inbox.addTransition(from, to, meanLogs[from * regimes + to]);
            }
        }
    }

    private record HardPath(MarkovNode soft) implements Node<MarkovNode.Inbox, MarkovBelief> {
        @Override
        public MarkovBelief initial() {
            return soft.initial();
        }

        @Override
        public MarkovNode.Inbox emptyInbox() {
            return soft.emptyInbox();
        }

        @Override
        public MarkovBelief belief(MarkovNode.Inbox inbox) {
            return soft.mode(inbox);
        }
    }

    private record MatrixNode(int regimes) implements Node<double[], Transitions> {
        @Override
        public Transitions initial() {
            return Transitions.prior(regimes);
        }

        @Override
        public double[] emptyInbox() {
            return new double[regimes * regimes];
        }

        @Override
        public Transitions belief(double[] counts) {
            return new Transitions(counts);
        }
    }
}
