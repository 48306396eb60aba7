package org.missive.models.dynamics;

import java.util.List;
import org.missive.core.internal.chain.MarkovBelief;
import org.missive.core.internal.chain.MarkovNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;

/**
 * Regimes that start uniform and follow a Markov chain whose matrix A has a Dirichlet prior:
 *
 * <pre>log f = −log K + Σₜ log A(sₜ₋₁, sₜ) + log Dirichlet(A)</pre>
 *
 * The path gets the weights E log A, and the matrix the expected counts of moves.
 */
final class RegimeChain implements Fragment {
    final Node<MarkovNode.Inbox, MarkovBelief> path;
    final Node<double[], Transitions> matrix;
    private final int regimes;

    RegimeChain(int regimes, int steps, boolean hard) {
        this.regimes = regimes;
        MarkovNode soft = new MarkovNode(regimes, steps);
        path = hard ? new HardPath(soft) : soft;
        matrix = new MatrixNode(regimes);
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(
                new Edge<>(path, (state, inbox) -> {
                    for (int k = 0; k < regimes * regimes; k++) {
                        inbox.addTransition(
                                k / regimes, k % regimes, state.get(matrix).meanLog(k / regimes, k % regimes));
                    }
                }),
                new Edge<>(matrix, (state, counts) -> {
                    for (int k = 0; k < counts.length; k++) {
                        counts[k] += state.get(path).transitions(k / regimes, k % regimes);
                    }
                }));
    }

    @Override
    public double expectedLogFactor(State state) {
        Transitions belief = state.get(matrix);
        double sum = belief.meanLogDensity(Transitions.prior(regimes)) - Math.log(regimes);
        for (int k = 0; k < regimes * regimes; k++) {
            sum += state.get(path).transitions(k / regimes, k % regimes) * belief.meanLog(k / regimes, k % regimes);
        }
        return sum;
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
            return initial().counts();
        }

        @Override
        public Transitions belief(double[] counts) {
            return new Transitions(counts);
        }
    }
}
