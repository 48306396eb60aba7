package org.missive.core.internal.prior;

import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.shrinkage.ScaleMixture;

/**
 * Coefficients uⱼ/σ with a scale mixture's density p, under mean field. With a belief of its own for each local variance,
 * and t² = E(1/σ²) E uⱼ²,
 *
 * <pre>E log f = Σⱼ log p(tⱼ) − (K/2) E log σ²,    bⱼ = −p′(tⱼ)/(tⱼ p(tⱼ))</pre>
 *
 * and the factor acts as uⱼ ~ N(0, σ²/bⱼ). This is a tangent below the exact term, so the bound never falls.
 */
public final class MeanFieldShrinkage extends NormalSites {
    private final ScaleMixture mixture;
    private final CovarianceNode variance;

    public MeanFieldShrinkage(
            CoefficientNode coefficients, int[] indices, ScaleMixture mixture, CovarianceNode variance) {
        super(coefficients, indices);
        this.mixture = mixture;
        this.variance = variance;
    }

    @Override
    public String description() {
        return "";
    }

    @Override
    public double[] initial() {
        return uniform(1, 0);
    }

    @Override
    Match match(State state) {
        Gaussian belief = state.get(coefficients);
        double[] site = new double[own];
        double value = otherTerms(state, site);
        for (int j = 0; j < indices.length; j++) {
            ScaleMixture.Tangent tangent = mixture.tangent(precisionUnit(state) * belief.meanSquare(indices[j]));
            site[j] = tangent.precision();
            value += tangent.logDensity();
        }
        return new Match(site, value);
    }

    @Override
    double precisionUnit(State state) {
        return state.get(variance).meanInverse(0, 0);
    }

    @Override
    List<Edge<?>> otherEdges() {
        return List.of(new Edge<>(
                variance,
                (state, inbox) -> inbox.add(
                        indices.length, -2 * coefficientTerms(state, state.get(this)) / precisionUnit(state))));
    }

    @Override
    double otherTerms(State state, double[] site) {
        return -0.5 * indices.length * state.get(variance).meanLogDeterminant();
    }

    @Override
    public boolean bounded() {
        return true;
    }
}
