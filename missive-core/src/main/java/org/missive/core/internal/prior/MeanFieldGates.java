package org.missive.core.internal.prior;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.numbers.gamma.LogBeta;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.shrinkage.ScaleMixture;
import org.missive.core.internal.shrinkage.SpikedNormal;

/**
 * The Laplace-Zero prior under mean field: uⱼ = γⱼvⱼ, with vⱼ/σ from a scale mixture and γⱼ ~ Bernoulli(ρⱼ). Each ρⱼ has
 * a Beta prior of its own (Wand and Ormerod 2011, Algorithm 4), or all share one that is uniform (Luts, Broderick and
 * Wand 2014, Algorithm 4). The v are normal jointly with all other coefficients, as {@link GatedBelief} arranges, and
 * have second moments M. Given the other factors' message exp(hᵀθ − ½ θᵀPθ), and with w = Eγ,
 *
 * <pre>logit wₖ = hₖ E vₖ − ½ PₖₖMₖₖ − Σⱼ≠ₖ PₖⱼwⱼMₖⱼ + E logit ρₖ</pre>
 *
 * The gates move in turn, so the bound never falls. The local variances are as in {@link MeanFieldShrinkage}. The site
 * holds w, the local precisions, the constant of their tangents, and whether a shared ρ is still held at ½. It is held until
 * the gates have settled, since they start open and a ρ learnt from them would keep them so.
 */
public final class MeanFieldGates extends PriorSites {
    /** A gate closes no further than this, so that its v can be recovered from the belief. */
    private static final double AJAR = 1e-10;

    private static final double SETTLED = 0.01; // the change in a gate below which it counts as still

    private final ScaleMixture slab;
    private final CovarianceNode variance;
    private final double inclusion;
    private final Slot<Formed> formed = () -> new Formed(initial(), 1, List.of());

    /** The site and the E(1/σ²) that the coefficients' belief was formed with, and the P of each span. */
    private record Formed(double[] site, double unit, List<double[]> precisions) {}

    /**
     * Makes the prior.
     *
     * @param inclusion the mean of each ρⱼ, whose Beta parameters add up to two; or zero if all share one ρ
     */
    public MeanFieldGates(
            CoefficientNode coefficients, int[] indices, ScaleMixture slab, CovarianceNode variance, double inclusion) {
        super(coefficients, indices);
        this.slab = slab;
        this.variance = variance;
        this.inclusion = inclusion;
    }

    @Override
    public String description() {
        return "";
    }

    /** All gates start open, which for nearly orthogonal columns leads to a high maximum of the bound. */
    @Override
    public double[] initial() {
        return Vectors.filled(2 * indices.length + 2, 1);
    }

    /** This prior under expectation propagation; if its ρ is shared, held where at most so many gates are open. */
    public ShrinkagePrior propagated(double most) {
        return new ShrinkagePrior(
                coefficients,
                indices,
                slab,
                variance,
                null,
                inclusion > 0 ? inclusion : Math.min(0.5, most / indices.length));
    }

    /** The site whose gates are as open as they are under another treatment of the prior, at its solved state. */
    public double[] like(ShrinkagePrior other, State solved) {
        double[] site = initial();
        for (int j = 0; j < indices.length; j++) {
            site[j] = Math.max(other.marginal(solved, j).inclusion(), AJAR);
        }
        site[site.length - 1] = 0;
        return site;
    }

    /** Adds the precision that makes the inbox's Gaussian that of w ⊙ v, and keeps what the gates will need. */
    void open(State state, Entries others, CoefficientNode.Inbox inbox) {
        double[] site = state.get(this);
        double unit = state.get(variance).meanInverse(0, 0);
        state.set(
                formed,
                new Formed(
                        site,
                        unit,
                        spans().stream().map(span -> pick(span, others)).toList()));
        for (int j = 0; j < indices.length; j++) {
            double gate = site[j];
            double seen = Math.max(others.get(indices[j], indices[j]), 0);
            inbox.addPrecision(
                    indices[j], indices[j], ((1 - gate) * seen + unit * site[indices.length + j] / gate) / gate);
        }
    }

    /** Writes the variance that u has beyond that of w ⊙ v, whose belief is given. */
    void flicker(State state, Gaussian steady, double[] variances) {
        double[] site = state.get(this);
        for (int j = 0; j < indices.length; j++) {
            variances[indices[j]] = (1 - site[j]) / site[j] * steady.meanSquare(indices[j]);
        }
    }

    /** Each Mⱼⱼ. */
    private double[] squares(State state) {
        double[] gates = state.get(formed).site();
        Gaussian belief = state.get(coefficients);
        return IntStream.range(0, indices.length)
                .mapToDouble(j -> belief.meanSquare(indices[j]) / gates[j])
                .toArray();
    }

    @Override
    public double[] refresh(State state) {
        int n = indices.length;
        double[] squares = squares(state);
        double[] site = state.get(formed).site().clone();
        site[2 * n] = 0;
        for (int j = 0; j < n; j++) {
            double square = state.get(variance).meanInverse(0, 0) * squares[j];
            ScaleMixture.Tangent tangent = slab.tangent(square);
            site[n + j] = tangent.precision();
            site[2 * n] += tangent.logDensity() + 0.5 * tangent.precision() * square;
        }
        moveGates(state, squares, site);
        double[] old = state.get(formed).site();
        if (isHeld(old) && IntStream.range(0, n).allMatch(j -> Math.abs(site[j] - old[j]) < SETTLED)) {
            site[2 * n + 1] = 0;
            moveGates(state, squares, site);
        }
        return site;
    }

    /** The belief's normal equations give the sum over all other coefficients, so only the gates' changes need P. */
    private void moveGates(State state, double[] squares, double[] gates) {
        Formed used = state.get(formed);
        double[] old = used.site();
        Gaussian belief = state.get(coefficients);
        double open = Arrays.stream(old, 0, indices.length).sum();
        List<Span> spans = spans();
        for (int s = 0; s < spans.size(); s++) {
            Span span = spans.get(s);
            double[] precision = used.precisions().get(s);
            double[] mean = pick(span, belief.mean());
            double[] covariance = pick(span, belief::covariance);
            for (int a = 0, k = span.first(); a < span.size(); a++, k++) {
                int row = a * span.size();
                double slack = used.unit() * old[indices.length + k] * squares[k] - 1;
                for (int b = 0, j = span.first(); b < a; b++, j++) {
                    slack -= precision[row + b] * (covariance[row + b] + mean[a] * mean[b]) * (gates[j] / old[j] - 1);
                }
                double logOdds = 0.5 * precision[row + a] * squares[k]
                        + slack / old[k]
                        + (isHeld(gates) ? 0 : priorLogOdds(old[k], open));
                gates[k] = Math.max(Logistic.cdf(logOdds), AJAR);
            }
        }
    }

    private boolean isHeld(double[] site) {
        return inclusion == 0 && site[site.length - 1] == 1;
    }

    /** E logit ρ for one gate, given the sum of all. */
    private double priorLogOdds(double gate, double open) {
        return inclusion > 0
                ? Digamma.value(2 * inclusion + gate) - Digamma.value(3 - 2 * inclusion - gate)
                : Digamma.value(1 + open) - Digamma.value(1 + indices.length - open);
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(variance, (state, inbox) -> inbox.add(indices.length, scatter(state))));
    }

    private double scatter(State state) {
        return Vectors.dot(Arrays.copyOfRange(state.get(this), indices.length, 2 * indices.length), squares(state));
    }

    /** New gates count once the coefficients have seen them. The entropy of v exceeds the node's by −Σ log w. */
    @Override
    public double expectedLogFactor(State state) {
        int n = indices.length;
        CovarianceBelief scale = state.get(variance);
        double sum = state.get(this)[2 * n]
                - 0.5 * (n * scale.meanLogDeterminant() + scale.meanInverse(0, 0) * scatter(state));
        double[] gates = Arrays.copyOf(state.get(formed).site(), n);
        for (double gate : gates) {
            sum -= (1 + gate) * Math.log(gate) + (gate < 1 ? (1 - gate) * Math.log1p(-gate) : 0);
            sum += inclusion > 0 ? LogBeta.value(2 * inclusion + gate, 3 - 2 * inclusion - gate) : 0;
        }
        if (isHeld(state.get(this))) {
            // This is below the term of the best belief in ρ, whatever the gates are.
            return sum - n * Math.log(2) - Math.log(n + 1.0);
        }
        double open = Vectors.sum(gates);
        return sum
                + (inclusion > 0
                        ? -n * LogBeta.value(2 * inclusion, 2 - 2 * inclusion)
                        : LogBeta.value(1 + open, 1 + n - open));
    }

    @Override
    public double[] between(double[] from, double[] to, double share) {
        return Vectors.between(from, to, share);
    }

    @Override
    public boolean bounded() {
        return true;
    }

    @Override
    public boolean selects() {
        return true;
    }

    @Override
    public SpikedNormal marginal(State state, int j) {
        double gate = state.get(formed).site()[j];
        Gaussian belief = state.get(coefficients);
        double centre = belief.mean()[indices[j]] / gate;
        return new SpikedNormal(gate, centre, belief.meanSquare(indices[j]) / gate - centre * centre);
    }

    /** Each coefficient's share of its precision that the data supply, counted as often as its gate is open. */
    @Override
    public double effectiveDegrees(State state) {
        double[] site = state.get(this);
        double unit = state.get(variance).meanInverse(0, 0);
        return IntStream.range(0, indices.length)
                .mapToDouble(j -> site[j]
                        * (1
                                - unit
                                        * site[indices.length + j]
                                        * marginal(state, j).spread()))
                .sum();
    }
}
