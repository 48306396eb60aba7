package org.missive.core.internal.math;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/** A seeded source of random draws. Not safe to share between threads. */
public final class Randomness {
    private final UniformRandomProvider uniform;
    private final ZigguratSampler.NormalizedGaussian normal;

    private final ZigguratSampler.Exponential exponential;

    public Randomness(long seed) {
        uniform = RandomSource.XO_SHI_RO_256_PP.create(seed);
        normal = ZigguratSampler.NormalizedGaussian.of(uniform);
        exponential = ZigguratSampler.Exponential.of(uniform);
    }

    public double uniform() {
        return uniform.nextDouble();
    }

    public double normal() {
        return normal.sample();
    }

    public double[] normals(int count) {
        double[] draws = new double[count];
        for (int i = 0; i < count; i++) {
            draws[i] = normal.sample();
        }
        return draws;
    }

    public double chiSquared(double degreesOfFreedom) {
        return AhrensDieterMarsagliaTsangGammaSampler.of(uniform, degreesOfFreedom / 2, 2)
                .sample();
    }

    public double exponential() {
        return exponential.sample();
    }
}
