package org.missive.core.internal.shrinkage;

/** The rule that minimizes ½ (u − z)² + penalty(|u|), for a penalty that makes it zero while |z| is at most one. */
public sealed interface Threshold {
    double TOLERANCE = 1e-12; // relative: near rounding

    /** The estimate for a z above one. */
    double shrink(double size);

    /** The rule's slope where it gives this positive estimate, which is its share of Stein's degrees of freedom. */
    double degrees(double estimate);

    /** The rule in units in which the threshold is another number. */
    default double apply(double z, double threshold) {
        return Math.abs(z) <= threshold ? 0 : Math.copySign(threshold * shrink(Math.abs(z) / threshold), z);
    }

    /** The L1 penalty. */
    static Threshold soft() {
        return new Tapered(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Fan and Li (2001), "Variable selection via nonconcave penalized likelihood and its oracle properties". */
    static Threshold scad(double shape) {
        return new Tapered(2, shape);
    }

    /** Zhang (2010), "Nearly unbiased variable selection under minimax concave penalty". */
    static Threshold mcp(double shape) {
        return new Tapered(1, shape);
    }

    /** Keeps or kills. */
    static Threshold hard() {
        return new Tapered(1, 1);
    }

    /** A rule that rises with slope one to the knee, then more steeply until it meets the diagonal at the end. */
    record Tapered(double knee, double end) implements Threshold {
        @Override
        public double shrink(double size) {
            return size >= end ? size : size <= knee ? size - 1 : knee - 1 + (size - knee) * steepness();
        }

        @Override
        public double degrees(double estimate) {
            return estimate > knee - 1 && estimate < end && end > knee ? steepness() : 1;
        }

        private double steepness() {
            return (end - knee + 1) / (end - knee);
        }
    }

    /** The penalty c |u|ᵠ for a power q between zero and one. Its rule jumps from zero to 2(1 − q)/(2 − q). */
    record Bridge(double power) implements Threshold {
        @Override
        public double shrink(double size) {
            double estimate = size;
            // The map contracts by at least a half.
            for (double last = 0; Math.abs(estimate - last) > TOLERANCE * size; ) {
                last = estimate;
                estimate = size - shift(estimate);
            }
            return estimate;
        }

        @Override
        public double degrees(double estimate) {
            return 1 / Math.max(1 - (1 - power) * shift(estimate) / estimate, 0.5);
        }

        private double shift(double estimate) {
            double jump = 2 * (1 - power) / (2 - power);
            return (1 - jump) * Math.pow(estimate / jump, power - 1);
        }
    }
}
