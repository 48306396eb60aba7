package org.missive.models.dynamics;

import java.util.Arrays;
import java.util.Objects;
import org.missive.core.Marginal;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.math.QuantileMarginal;

/** The beliefs at one step of a series. Layers count from 1, which is the level. Instances are immutable. */
public final class Step {
    /** A layer's entries are its mean and variance, those of its steps' log variance, and then its regimes. */
    private static final int MOMENTS = 4;

    private final int[] regimes;

    /** The variance of the noise, which is NaN for binary data, and then each layer. */
    private final double[] row;

    Step(int[] regimes, double[] row) {
        this.regimes = regimes;
        this.row = row;
    }

    static int width(int[] regimes) {
        int width = 1;
        for (int count : regimes) {
            width += MOMENTS + count;
        }
        return width;
    }

    /** Returns the series without its noise. For binary data it is on the probit scale. */
    public Marginal level() {
        return layer(1);
    }

    /** Returns the state of a layer. Above the first, that is the moving part of the log variance of the one below. */
    public Marginal layer(int layer) {
        int at = start(layer);
        return normal(row[at], row[at + 1]);
    }

    /** Returns the standard deviation of a layer's step, which for layer 1 is in the data's units. */
    public Marginal volatility(int layer) {
        int at = start(layer);
        return sd(row[at + 2], row[at + 3]);
    }

    /** Returns the probability of each of a layer's regimes. */
    public double[] regimes(int layer) {
        int at = start(layer) + MOMENTS;
        return Arrays.copyOfRange(row, at, at + regimes[layer - 1]);
    }

    /** Returns the distribution of a new observation at this step or, for binary data, of the probability of a 1. */
    public Marginal observation() {
        if (!Double.isNaN(row[0])) {
            return normal(row[1], row[2] + row[0]);
        }
        Marginal level = level();
        double chance = Normal.cdf(row[1] / Math.sqrt(1 + row[2]));
        double sd =
                NormalMixture.of(level.mean(), level.sd()).through(Normal::cdf).sd();
        return new QuantileMarginal(chance, sd, probability -> Normal.cdf(level.quantile(probability)));
    }

    private int start(int layer) {
        Objects.checkIndex(layer - 1, regimes.length);
        int at = 1;
        for (int i = 0; i < layer - 1; i++) {
            at += MOMENTS + regimes[i];
        }
        return at;
    }

    static Marginal normal(double mean, double variance) {
        double sd = Math.sqrt(variance);
        return new QuantileMarginal(mean, sd, probability -> mean + sd * Normal.quantile(probability));
    }

    /** The standard deviation whose log variance is normal. */
    static Marginal sd(double meanLog, double varianceOfLog) {
        double mean = Control.exp(meanLog / 2 + varianceOfLog / 8);
        return new QuantileMarginal(
                mean,
                mean * Math.sqrt(Math.expm1(varianceOfLog / 4)),
                probability -> Control.exp(0.5 * (meanLog + Math.sqrt(varianceOfLog) * Normal.quantile(probability))));
    }
}
