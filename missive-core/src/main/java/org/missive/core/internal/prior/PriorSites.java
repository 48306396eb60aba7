package org.missive.core.internal.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Spread;
import org.missive.core.internal.linalg.WidenedFactor;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.Information;
import org.missive.core.internal.shrinkage.Peaked;

/**
 * A prior on some coefficients that is not normal. Its site is one array. Unlike the rows' sites it is small and is part
 * of the posterior, so a model file keeps it.
 */
public abstract class PriorSites implements SiteFragment<double[]>, CoefficientPenalty {
    public static final Traits SHRINKAGE = Traits.of("wavelet and sparse terms")
            .without(
                    "wavelet and sparse terms have priors that are not normal",
                    Capability.RESTRICTED_LIKELIHOOD,
                    Capability.LIKELIHOOD,
                    Capability.PREDICTION_CRITERION,
                    Capability.MIXTURE_BOUND,
                    Capability.INDEPENDENT_TERMS,
                    Capability.EXACT_DENSITY);

    final CoefficientNode coefficients;
    final int[] indices;

    /** A run of the prior's coefficients that lie in one block or in the root, so that all their covariances are known. */
    record Span(int first, int size) {}

    PriorSites(CoefficientNode coefficients, int[] indices) {
        this.coefficients = coefficients;
        this.indices = indices;
    }

    /** How the prior is approximated, for the name of the method; empty if the method's name says it. */
    public abstract String description();

    public Traits traits() {
        return SHRINKAGE;
    }

    /** Whether the site came to rest only because its steps were shortened. */
    public boolean stalled(State state) {
        return false;
    }

    /** Whether a coefficient can be exactly zero. */
    public boolean selects() {
        return false;
    }

    /** One coefficient's marginal at a solved state, or null if it is the Gaussian's. */
    public @Nullable Peaked marginal(State state, int j) {
        return null;
    }

    /**
     * What a solved state's Gaussian leaves out of the posterior's spread: independent random shifts of the prior's
     * message, each a standard normal multiple of one of these vectors.
     */
    List<SparseVector> omittedSpread(State state) {
        return List.of();
    }

    /** A solved state whose Gaussian is widened by what the priors' sites leave out. It is for reading, not for fitting. */
    public static State widened(List<PriorSites> priors, State solved) {
        List<SparseVector> omittedSpread = priors.stream()
                .flatMap(prior -> prior.omittedSpread(solved).stream())
                .toList();
        if (omittedSpread.isEmpty()) {
            return solved;
        }
        CoefficientNode node = priors.get(0).coefficients;
        Gaussian belief = solved.get(node);
        Spread spread = Spread.along(
                node.pattern(),
                node.transform(),
                omittedSpread.stream()
                        .map(direction -> response(node, belief, direction))
                        .toList());
        State state = solved.copy();
        state.set(
                node,
                new Gaussian(
                        new WidenedFactor(belief.factor(), spread),
                        belief.mean(),
                        belief.localMean(),
                        /* collapsed= */ false));
        return state;
    }

    /** How far all the model coefficients' means move when a vector on the root's is added to their shift. */
    static double[] response(CoefficientNode node, Gaussian belief, SparseVector push) {
        double[] root = new double[node.transform().modelSize()];
        push.addTo(root, -node.pattern().rootStart(), 1);
        return belief.factor().solve(new double[node.pattern().columns()], root);
    }

    /** Rough nanoseconds that these sites add to a point of the hyperparameters: several refreshes, each with a solve. */
    public double cost() {
        return 2 * coefficients.cost() + 1e4 * indices.length;
    }

    final boolean isInRoot() {
        return indices[0] >= coefficients.pattern().rootStart();
    }

    final Span whole() {
        return new Span(0, indices.length);
    }

    final List<Span> spans() {
        if (isInRoot()) {
            return List.of(whole());
        }
        BlockPattern pattern = coefficients.pattern();
        List<Span> spans = new ArrayList<>();
        for (int first = 0, end = 1; end <= indices.length; end++) {
            if (end == indices.length || pattern.blockOf(indices[end]) != pattern.blockOf(indices[first])) {
                spans.add(new Span(first, end - first));
                first = end;
            }
        }
        return spans;
    }

    /** A span's entries of a vector of all the model coefficients. */
    final double[] pick(Span span, double[] model) {
        return Arrays.stream(indices, span.first(), span.first() + span.size())
                .mapToDouble(index -> model[index])
                .toArray();
    }

    /** A span's part of a symmetric matrix, whose entries are asked for on or above the diagonal. */
    final double[] pick(Span span, Entries matrix) {
        int n = span.size();
        double[] part = new double[n * n];
        for (int a = 0; a < n; a++) {
            for (int b = a; b < n; b++) {
                part[a * n + b] = matrix.get(indices[span.first() + a], indices[span.first() + b]);
            }
        }
        Matrices.mirror(part, n);
        return part;
    }

    /** A matrix on the model coefficients. */
    @FunctionalInterface
    interface Entries {
        double get(int row, int column);
    }

    /** The precision of some messages, within the root and within each block. */
    static Entries precision(Information messages) {
        CoefficientNode node = messages.node();
        BlockMatrix local = messages.local().precision();
        double[] root = messages.root().clone();
        node.transform().addPulledBack(local.root().clone(), root);
        int start = node.pattern().rootStart();
        return (row, column) ->
                row < start ? local.get(row, column) : root[(row - start) * (node.size() - start) + column - start];
    }

    /** Updates the later coefficients' means, and the upper triangle of their covariance, for a change in one site. */
    static void absorb(double[] mean, double[] covariance, int j, double morePrecision, double moreShift) {
        int n = mean.length;
        double growth = 1 + morePrecision * covariance[j * n + j];
        double shift = (moreShift - morePrecision * mean[j]) / growth;
        for (int a = j + 1; a < n && (morePrecision != 0 || moreShift != 0); a++) {
            mean[a] += shift * covariance[j * n + a];
            double factor = morePrecision / growth * covariance[j * n + a];
            for (int b = a; b < n; b++) {
                covariance[a * n + b] -= factor * covariance[j * n + b];
            }
        }
    }
}
