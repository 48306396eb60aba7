package org.missive.core.internal.implicit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockFactor;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.Information;
import org.missive.core.internal.util.Workers;

/**
 * Semi-implicit variational inference (Lichter, Wiemann and Kneib 2024, "Variational inference:
 * uncertainty quantification in additive models"). Terms are independent given their means, and a network draws the
 * means together: θ = m + B(ν + e), with B block diagonal, e standard normal and ν from a {@link MixingNetwork}. With P
 * the precision of the messages and R = BᵀPB, the network maximizes {@link EntropyGain} − ½ E νᵀRν by stochastic
 * gradients. After each round the other nodes get their mean-field updates under the mixture. Rows that are not normal take part through their sites, and are put back for the final bound.
 */
public final class SemiImplicit {
    private static final int CENTRES = 256; // mixture components in one gradient step
    private static final int DRAWS = 64; // for the entropy's gradient, which need not be precise
    private static final int KEPT_CENTRES = 512; // components of the result
    private static final int SCORED_CENTRES = 128; // of those, at which rows are evaluated: a pass each
    private static final int STEPS_IN_A_ROUND = 15; // between tests of convergence, to average out noise
    private static final int MOST_ROUNDS = 60; // beyond this the fit is reported as not converged

    /** The rise of the bound over three rounds below which it has settled. */
    private static final double TOLERANCE = 0.05;

    private final FactorGraph graph;
    private final CoefficientNode node;
    private final int size;
    private final int[] terms;
    private final boolean learnsKernel;
    private final Randomness random;

    /** What has been learnt of B, as a factor on the mean-field one. */
    private DMatrixRMaj stretch;

    /** The mixture: its kernel's precision and its centres. The run's state holds the other nodes' beliefs. */
    public record Result(Run run, Information kernel, List<double[]> centres) {}

    /**
     * Prepares a run.
     *
     * @param rootTerms the term of each of the root's model coefficients
     * @param learnsKernel whether B follows gradients too, rather than the mean-field formula
     */
    public SemiImplicit(FactorGraph graph, CoefficientNode node, int[] rootTerms, boolean learnsKernel, long seed) {
        this.graph = graph;
        this.node = node;
        this.learnsKernel = learnsKernel;
        size = node.size();
        int start = node.pattern().rootStart();
        terms = IntStream.range(0, size)
                .map(i -> i < start ? -1 - node.pattern().blockOf(i) : rootTerms[i - start])
                .toArray();
        random = new Randomness(seed);
        stretch = CommonOps_DDRM.identity(size);
    }

    /** Runs from the mean-field solution. */
    public Result run(State start, Progress progress) {
        State state = start.copy();
        DMatrixRMaj keptInputs = MixingNetwork.noise(KEPT_CENTRES, random);
        DMatrixRMaj keptNoise = normals(KEPT_CENTRES / 2);
        MixingNetwork network = null;
        List<Double> trace = new ArrayList<>();
        for (int round = 0; ; round++) {
            progress.report("training", 1 - Math.pow(0.7, round));
            followWithSites(state);
            Information total = graph.collect(node, state).total();
            DMatrixRMaj precision = DMatrixRMaj.wrap(size, size, total.dense());
            DMatrixRMaj meanField = meanFieldRoot(precision);
            DMatrixRMaj whitened = DMatrixRMaj.wrap(
                    size,
                    size,
                    Matrices.sandwich(CommonOps_DDRM.multTransAB(stretch, meanField, null).data, precision.data));
            network = network == null ? new MixingNetwork(Matrices.spectrum(whitened.data), random) : network;
            train(network, whitened, Math.pow(0.8, round));
            DMatrixRMaj root = CommonOps_DDRM.mult(meanField, stretch, null);
            Information kernel = Information.ofDense(
                    node,
                    Cholesky.inPlace(CommonOps_DDRM.multTransB(root, root, null).data)
                            .inverse());
            DMatrixRMaj centres = network.forward(keptInputs).centres();
            List<Gaussian> parts = parts(total, kernel, CommonOps_DDRM.multTransB(centres, root, null));
            trace.add(updateOthers(state, parts)
                    + EntropyGain.of(centres, keptNoise).value());
            double rise = round < 4 ? Double.POSITIVE_INFINITY : Math.abs(trace.get(round) - trace.get(round - 3));
            if (rise < TOLERANCE || round == MOST_ROUNDS) {
                int steps = STEPS_IN_A_ROUND * trace.size();
                Outcome outcome =
                        rise < TOLERANCE ? new Outcome.Converged(steps) : new Outcome.NotConverged(steps, rise);
                return new Result(
                        new Run(state, trace.get(round) + siteError(state, parts), trace, outcome),
                        kernel,
                        parts.stream().map(Gaussian::mean).toList());
            }
        }
    }

    /** Moves the sites halfway to those of the one Gaussian that the mixture is trained to resemble. */
    private void followWithSites(State state) {
        for (SiteFragment<?> site : graph.sites()) {
            graph.update(node, state);
            site.moveIn(state, 0.5);
        }
    }

    /** What the parts' average bound gains when the rows themselves take the place of their sites. */
    private double siteError(State state, List<Gaussian> parts) {
        double error = 0;
        for (SiteFragment<?> site : graph.sites()) {
            for (Gaussian part : parts.subList(0, SCORED_CENTRES)) {
                Workers.checkInterrupted();
                State own = state.copy();
                own.set(node, part);
                double before = site.expectedLogFactor(own);
                site.refreshIn(own);
                error += (site.expectedLogFactor(own) - before) / SCORED_CENTRES;
            }
        }
        return error;
    }

    private void train(MixingNetwork network, DMatrixRMaj whitened, double pace) {
        DMatrixRMaj change = CommonOps_DDRM.subtract(CommonOps_DDRM.identity(size), whitened, null);
        for (int step = 0; step < STEPS_IN_A_ROUND; step++) {
            Workers.checkInterrupted();
            MixingNetwork.Batch batch = network.forward(MixingNetwork.noise(CENTRES, random));
            DMatrixRMaj gradient =
                    EntropyGain.of(batch.centres(), normals(DRAWS)).gradient();
            if (learnsKernel) {
                CommonOps_DDRM.multAddTransA(-1.0 / STEPS_IN_A_ROUND, gradient, batch.centres(), change);
            }
            CommonOps_DDRM.multAdd(-1.0 / CENTRES, batch.centres(), whitened, gradient);
            network.learn(network.backward(batch, gradient), 0.01 * pace);
        }
        if (learnsKernel) {
            // A natural-gradient step in B that leaves the centres Bν where they are.
            DMatrixRMaj factor = CommonOps_DDRM.identity(size);
            CommonOps_DDRM.addEquals(factor, 0.3 * pace, untied(change));
            stretch = CommonOps_DDRM.mult(stretch, factor, null);
            CommonOps_DDRM.invert(factor);
            network.second.setTo(CommonOps_DDRM.multTransB(network.second, untied(factor), null));
        }
    }

    /** Gives every other node its messages averaged over the mixture, and returns the parts' average bound. */
    private double updateOthers(State state, List<Gaussian> parts) {
        for (Hyperparameter<?, ?> other : graph.hyperparameters()) {
            if (!(other instanceof CovarianceNode covariance)) {
                // A scalar's message is no sum that could be averaged, so it hears from the Gaussian that the mixture
                // resembles.
                graph.update(node, state);
                graph.update(other, state);
                continue;
            }
            CovarianceNode.Inbox mean = covariance.emptyInbox();
            for (Gaussian part : parts) {
                state.set(node, part);
                CovarianceNode.Inbox own = graph.collect(covariance, state);
                mean.add(own.count() / parts.size(), Vectors.scaled(1.0 / parts.size(), own.scatter()));
            }
            state.set(covariance, covariance.belief(mean));
        }
        graph.latents().stream().filter(other -> !other.equals(node)).forEach(other -> graph.update(other, state));
        double bound = 0;
        for (Gaussian part : parts) {
            state.set(node, part);
            bound += graph.bound(state) / parts.size();
        }
        return bound;
    }

    private List<Gaussian> parts(Information total, Information kernel, DMatrixRMaj moves) {
        double[] mean = total.belief().mean();
        BlockFactor factor = kernel.factor();
        return IntStream.range(0, moves.numRows)
                .mapToObj(k -> total.belief(
                        factor, Vectors.along(mean, 1, Arrays.copyOfRange(moves.data, k * size, (k + 1) * size))))
                .toList();
    }

    /** The B for which BBᵀ inverts each term's own block of the precision. */
    private DMatrixRMaj meanFieldRoot(DMatrixRMaj precision) {
        return DMatrixRMaj.wrap(
                size,
                size,
                Cholesky.inPlace(Cholesky.inPlace(untied(precision).data).inverse())
                        .lower());
    }

    private DMatrixRMaj untied(DMatrixRMaj matrix) {
        DMatrixRMaj within = new DMatrixRMaj(size, size);
        Arrays.setAll(within.data, k -> terms[k / size] == terms[k % size] ? matrix.data[k] : 0);
        return within;
    }

    private DMatrixRMaj normals(int rows) {
        return DMatrixRMaj.wrap(rows, size, random.normals(rows * size));
    }
}
