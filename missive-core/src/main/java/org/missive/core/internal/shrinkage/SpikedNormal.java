package org.missive.core.internal.shrinkage;

import org.missive.core.internal.math.Normal;

/** A value that is normal with some probability, and otherwise zero. */
public record SpikedNormal(double inclusion, double centre, double spread) implements Peaked {
    @Override
    public double mean() {
        return inclusion * centre;
    }

    @Override
    public double variance() {
        return inclusion * (spread + (1 - inclusion) * centre * centre);
    }

    @Override
    public double cdf(double value) {
        return (value >= 0 ? 1 - inclusion : 0) + inclusion * Normal.cdf((value - centre) / Math.sqrt(spread));
    }
}
