package org.missive.models.internal.volatility;

import org.missive.core.Marginal;
import org.missive.core.internal.chain.ChainBelief;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.QuantileMarginal;

/** A normal distribution of one number. */
public record NormalMoments(double mean, double variance) {
    /** The state above a top layer. */
    public static final NormalMoments ZERO = new NormalMoments(0, 0);

    public static NormalMoments of(ChainBelief chain, int index) {
        return new NormalMoments(chain.mean(index), chain.variance(index));
    }

    public Marginal marginal() {
        double sd = Math.sqrt(variance);
        return new QuantileMarginal(mean, sd, probability -> mean + sd * Normal.quantile(probability));
    }

    /** The standard deviation whose log variance has this distribution. */
    public Marginal standardDeviation() {
        double expected = Control.exp(mean / 2 + variance / 8);
        Marginal log = marginal();
        return new QuantileMarginal(
                expected,
                expected * Math.sqrt(Math.expm1(variance / 4)),
                probability -> Control.exp(0.5 * log.quantile(probability)));
    }

    /** The Kullback-Leibler divergence. */
    double divergenceFrom(NormalMoments other) {
        double gap = mean - other.mean;
        return 0.5 * ((gap * gap + variance) / other.variance - 1 - Math.log(variance / other.variance));
    }
}
