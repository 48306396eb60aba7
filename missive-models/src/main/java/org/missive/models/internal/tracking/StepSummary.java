package org.missive.models.internal.tracking;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.models.internal.volatility.NormalMoments;
import org.missive.models.internal.volatility.Volatility;

/** What is reported of one step, packed so that a long series is cheap to hold. Layers count from 0 here. */
public final class StepSummary {
    /** A layer's entries are its mean and variance, those of its steps' log variance, its count of regimes and their shares. */
    private static final int FIXED = 5;

    /** The variance of the noise, and then each layer. */
    private final double[] row;

    StepSummary(FilterState beliefs, double centre) {
        List<FilterState.Layer> layers = beliefs.layers();
        int width = 1;
        for (FilterState.Layer layer : layers) {
            width += FIXED + layer.volatility().regimes();
        }
        row = new double[width];
        Volatility noise = beliefs.noise();
        row[0] = noise == null ? Double.NaN : noise.meanVariance(0, 0);
        for (int i = 0, at = 1; i < layers.size(); i++) {
            Volatility volatility = layers.get(i).volatility();
            NormalMoments own = layers.get(i).lags().latest();
            NormalMoments above =
                    i + 1 < layers.size() ? layers.get(i + 1).lags().latest() : NormalMoments.ZERO;
            row[at++] = own.mean() + (i == 0 ? centre : 0);
            row[at++] = own.variance();
            row[at++] = volatility.meanLog(above.mean());
            row[at++] = volatility.varianceOfLog(above.mean(), above.variance());
            row[at++] = volatility.regimes();
            System.arraycopy(volatility.shares(), 0, row, at, volatility.regimes());
            at += volatility.regimes();
        }
    }

    /** The mean of the noise's variance; NaN for binary observations. */
    public double noiseVariance() {
        return row[0];
    }

    public NormalMoments state(int layer) {
        int at = start(layer);
        return new NormalMoments(row[at], row[at + 1]);
    }

    /** The log variance of a layer's step. */
    public NormalMoments logVariance(int layer) {
        int at = start(layer);
        return new NormalMoments(row[at + 2], row[at + 3]);
    }

    public double[] shares(int layer) {
        int at = start(layer);
        return Arrays.copyOfRange(row, at + FIXED, next(at));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof StepSummary snapshot && Arrays.equals(row, snapshot.row);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(row);
    }

    private int next(int at) {
        return at + FIXED + (int) row[at + FIXED - 1];
    }

    private int start(int layer) {
        int at = 1;
        for (int i = 0; i < layer && at < row.length; i++) {
            at = next(at);
        }
        if (layer < 0 || at == row.length) {
            throw new IndexOutOfBoundsException("there is no layer " + (layer + 1) + "; layers count from 1");
        }
        return at;
    }
}
