package org.missive.core.internal.sampling;

import java.util.function.DoubleUnaryOperator;
import org.missive.core.internal.math.Randomness;

/** The slice sampler of Neal (2003), "Slice sampling", with stepping out. Its move is reversible. */
final class SliceSampler {
    private static final int MOST_STEPS = 32; // of stepping out; any limit leaves the draw exact

    private SliceSampler() {}

    /** The next point of a chain with the given log density, whose width is about as given. */
    static double next(DoubleUnaryOperator logDensity, double from, double width, Randomness random) {
        double level = logDensity.applyAsDouble(from) + Math.log(random.uniform());
        double low = from - width * random.uniform();
        double high = low + width;
        int left = (int) (MOST_STEPS * random.uniform());
        for (int k = 0; k < left && logDensity.applyAsDouble(low) > level; k++) {
            low -= width;
        }
        for (int k = left + 1; k < MOST_STEPS && logDensity.applyAsDouble(high) > level; k++) {
            high += width;
        }
        for (int attempt = 0; attempt < 100; attempt++) {
            double point = low + (high - low) * random.uniform();
            if (logDensity.applyAsDouble(point) > level) {
                return point;
            }
            if (point < from) {
                low = point;
            } else {
                high = point;
            }
        }
        return from;
    }
}
