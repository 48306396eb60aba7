package org.missive.core.internal.shrinkage;

/**
 * The rule that minimizes ½ (u − z)² + penalty(|u|; λ). It is zero up to λ, rises with slope one to the knee, then more
 * steeply until it meets the diagonal at the end. Both are in units of λ.
 */
public record Threshold(double knee, double end) {

    /** The L1 penalty. */
    public static Threshold soft() {
        return new Threshold(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }

    /** Fan and Li (2001), "Variable selection via nonconcave penalized likelihood and its oracle properties". */
    public static Threshold scad(double shape) {
        return new Threshold(2, shape);
    }

    /** Zhang (2010), "Nearly unbiased variable selection under minimax concave penalty". */
    public static Threshold mcp(double shape) {
        return new Threshold(1, shape);
    }

    public double apply(double z, double lambda) {
        double size = Math.abs(z) / lambda;
        if (size <= 1) {
            return 0;
        }
        return size >= end
                ? z
                : Math.copySign(lambda * (size <= knee ? size - 1 : knee - 1 + (size - knee) * steepness()), z);
    }

    /** The rule's slope where it gives this estimate, which is the estimate's share of Stein's degrees of freedom. */
    double degrees(double estimate, double lambda) {
        double size = Math.abs(estimate) / lambda;
        return size == 0 ? 0 : size > knee - 1 && size < end ? steepness() : 1;
    }

    private double steepness() {
        return (end - knee + 1) / (end - knee);
    }
}
