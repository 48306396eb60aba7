package org.missive.core.internal.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.util.Workers;

/**
 * The curvature of the bound in all the coordinates of a large covariance matrix, for the price of about two gradients.
 * When Σ⁻¹ changes by P and each group's effects, of mean m and covariance V, follow it, their scatter changes by
 *
 * <pre>−½ Σᵢ (VᵢPWᵢ + WᵢPVᵢ),    Wᵢ = Vᵢ + 2mᵢmᵢᵀ</pre>
 *
 * which is all that the gradient needs. The sites are held, and so are the ties between groups, which are of the order
 * of one over their number.
 */
public record CovarianceCurvature(FactorGraph graph, GaussianPenalty penalty) {
    /** Below this order, the {@link AverageInformation} is as quick. */
    private static final int LEAST_ORDER = 5;

    private static final int MOST_ORDER = 50; // the curvature grows with the order's fourth power
    private static final int SWEEPS = 10; // after which Newton's steps gain more

    /** The gain in log evidence at which the approach hands over. */
    private static final double START_TOLERANCE = 1;

    private static final double STEP = 1e-5; // a difference in coordinates, well above rounding

    /** One for each large covariance matrix of a graph. */
    public static List<CovarianceCurvature> of(FactorGraph graph) {
        List<CovarianceCurvature> found = new ArrayList<>();
        for (Fragment fragment : graph.fragments()) {
            if (fragment instanceof GaussianPenalty penalty
                    && penalty.covariance().order() >= LEAST_ORDER
                    && penalty.covariance().order() <= MOST_ORDER
                    && graph.hyperparameters().contains(penalty.covariance())) {
                found.add(new CovarianceCurvature(graph, penalty));
            }
        }
        return found;
    }

    /**
     * Takes the first steps from a poor start. Plain sweeps there gain more than Newton's steps and cost less, and no search need be exact while the sites are still far from settled.
     */
    public static State approach(FactorGraph graph, State start) {
        if (of(graph).isEmpty()) {
            return start;
        }
        State state = start.copy();
        graph.updateLatents(state);
        if (graph.sites().isEmpty()) {
            IntStream.range(0, SWEEPS).forEach(sweep -> sweep(graph, state));
            return state;
        }
        Run swept = new Passes(
                        graph,
                        frozen -> sweep(graph, frozen),
                        new Passes.Goal(START_TOLERANCE, SWEEPS, Passes.Messages.ALL, Progress.SILENT))
                .run(state);
        return Mode.find(graph, swept.state(), START_TOLERANCE, Progress.SILENT)
                .run()
                .state();
    }

    private static Run sweep(FactorGraph graph, State state) {
        for (Hyperparameter<?, ?> node : graph.hyperparameters()) {
            if (node instanceof CovarianceNode covariance) {
                state.set(
                        covariance,
                        covariance.point(covariance.coordinates(covariance.belief(graph.collect(covariance, state)))));
            }
        }
        graph.updateLatents(state);
        return new Run(state, graph.collapsedBound(state), List.of(), new Outcome.Converged(1));
    }

    /** Where the matrix's coordinates start among all the graph's. */
    public int first() {
        return new Coordinates(graph.hyperparameters()).offset(penalty.covariance());
    }

    public int dimension() {
        return penalty.covariance().dimension();
    }

    /** Minus the second derivatives, at a state whose latent nodes are up to date. */
    public double[] at(State state) {
        CovarianceNode node = penalty.covariance();
        CovarianceBelief belief = state.get(node);
        CovarianceNode.Inbox inbox = graph.collect(node, state);
        double[] gradient = node.gradient(belief, inbox);
        double[] place = node.coordinates(belief);
        double[][] response = response(products(state.get(penalty.coefficients())));
        int order = node.order();
        int n = place.length;
        double[] curvature = new double[n * n];
        for (int j = 0; j < n; j++) {
            double[] moved = place.clone();
            moved[j] += STEP;
            CovarianceBelief near = node.moved(belief, moved);
            double[] change = new double[n];
            for (int c = 0; c < order; c++) {
                for (int d = 0; d <= c; d++) {
                    Vectors.addScaled(
                            change, near.meanInverse(c, d) - belief.meanInverse(c, d), response[packed(c, d)]);
                }
            }
            double[] scatter = new double[order * order];
            Arrays.setAll(scatter, at -> change[packed(at / order, at % order)]);
            double[] fall = Vectors.along(gradient, -1, node.gradient(near, inbox.plus(scatter)));
            for (int i = 0; i < n; i++) {
                curvature[i * n + j] += 0.5 * fall[i] / STEP;
                curvature[j * n + i] += 0.5 * fall[i] / STEP;
            }
        }
        return curvature;
    }

    /** An inverse curvature for all of a graph's coordinates: these blocks, and a guess for each of the others. */
    static double[] metric(FactorGraph graph, List<CovarianceCurvature> blocks, State state) {
        double[] stiffness = new Coordinates(graph.hyperparameters())
                .gather(node -> AverageInformation.stiffness(graph, node, state));
        double[] metric = Matrices.diagonal(
                Arrays.stream(stiffness).map(value -> 1 / value).toArray());
        for (CovarianceCurvature block : blocks) {
            int first = block.first();
            block.place(
                    inverse(block.at(state), Arrays.copyOfRange(stiffness, first, first + block.dimension())), metric);
        }
        return metric;
    }

    /** Writes this block's square into that of all the coordinates. */
    public void place(double[] own, double[] whole) {
        int n = Matrices.order(whole);
        for (int i = 0, first = first(); i < dimension(); i++) {
            System.arraycopy(own, i * dimension(), whole, (first + i) * n + first, dimension());
        }
    }

    /** The inverse of a curvature, with as much of the stiffness added to its diagonal as makes it safely positive. */
    private static double[] inverse(double[] curvature, double[] stiffness) {
        for (double share = 1e-3; share < 1e6; share *= 3) {
            try {
                Cholesky.of(Vectors.along(curvature, share, Matrices.diagonal(stiffness)));
                return Cholesky.inPlace(Vectors.along(curvature, 2 * share, Matrices.diagonal(stiffness)))
                        .inverse();
            } catch (NotPositiveDefiniteException indefinite) {
                Workers.checkInterrupted();
            }
        }
        throw new NotPositiveDefiniteException();
    }

    private static int packed(int a, int b) {
        return a >= b ? a * (a + 1) / 2 + b : packed(b, a);
    }

    /** Σᵢ of each entry of Vᵢ times each entry of Wᵢ. */
    private double[][] products(Gaussian belief) {
        int order = penalty.covariance().order();
        double[][] products = new double[dimension()][dimension()];
        double[] spread = new double[products.length];
        double[] widened = new double[products.length];
        for (int start : penalty.starts()) {
            for (int a = 0, at = 0; a < order; a++) {
                for (int b = 0; b <= a; b++, at++) {
                    spread[at] = belief.covariance(start + b, start + a);
                    widened[at] = spread[at] + 2 * belief.mean()[start + a] * belief.mean()[start + b];
                }
            }
            for (int at = 0; at < spread.length; at++) {
                Vectors.addScaled(products[at], spread[at], widened);
            }
        }
        return products;
    }

    /** For each distinct entry of Σ⁻¹, how the scatter's distinct entries change with it. */
    private double[][] response(double[][] products) {
        int order = penalty.covariance().order();
        double[][] response = new double[products.length][products.length];
        for (int entry = 0; entry < order * order; entry++) {
            int c = entry / order;
            int d = entry % order;
            double[] own = response[packed(c, d)];
            for (int a = 0, at = 0; a < order; a++) {
                for (int b = 0; b <= a; b++, at++) {
                    own[at] -= 0.5 * (products[packed(a, c)][packed(d, b)] + products[packed(d, b)][packed(a, c)]);
                }
            }
        }
        return response;
    }
}
