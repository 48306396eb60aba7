package org.missive.models.dynamics;

import java.util.Random;
import java.util.function.IntToDoubleFunction;

/** A series drawn from a two-layer model, with its true states. */
record Simulated(double[] level, double[] upper, double[] values) {
    static Simulated hgf(int steps, double upperSd, double noiseSd, IntToDoubleFunction offset, long seed) {
        Random random = new Random(seed);
        Simulated series = new Simulated(new double[steps], new double[steps], new double[steps]);
        double level = 0;
        double upper = 0;
        for (int t = 0; t < steps; t++) {
            upper += upperSd * random.nextGaussian();
            level += Math.exp(0.5 * (upper + offset.applyAsDouble(t))) * random.nextGaussian();
            series.upper[t] = upper;
            series.level[t] = level;
            series.values[t] = level + noiseSd * random.nextGaussian();
        }
        return series;
    }

    /** The set-up of Şenöz (2022), with precisions of 5 for the noise and 20 for the upper layer. */
    static Simulated published(int steps, long seed) {
        return hgf(steps, Math.sqrt(0.05), Math.sqrt(0.2), t -> 0, seed);
    }

    static Tracker publishedModel(double upperStartSd) {
        return Tracker.hgf(2)
                .withKnown("sigma", Math.sqrt(0.2))
                .withKnown("sd2", Math.sqrt(0.05))
                .withKnown("omega1", 0)
                .withPrior("start1", 0, Math.sqrt(5))
                .withPrior("start2", 0, upperStartSd);
    }
}
