package org.missive.core.internal.math;

import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoubleUnaryOperator;
import org.missive.core.internal.linalg.Matrices;

/** A quadrature rule for means under the standard normal distribution: E f ≈ Σ weights[k] f(nodes[k]). */
public record GaussHermite(double[] nodes, double[] weights) {
    private static final int MOST_NODES = 64; // beyond this the outer weights underflow in use
    private static final AtomicReferenceArray<GaussHermite> RULES = new AtomicReferenceArray<>(MOST_NODES + 1);

    /** The widest spread at which each order integrates a logistic log likelihood to about 10⁻⁷. */
    private static final double[] SPREADS = {0, 0.045, 0.16, 0.39, 0.6, 0.85, 1.3, 2};

    private static final int[] ORDERS = {1, 2, 3, 5, 8, 12, 20, 32};

    public static GaussHermite of(int order) {
        GaussHermite rule = RULES.get(order);
        if (rule == null) {
            rule = build(order);
            RULES.set(order, rule);
        }
        return rule;
    }

    /** The cheapest rule for a standard deviation that is {@code spread} times the integrand's own scale. */
    public static GaussHermite forSpread(double spread) {
        for (int k = 0; k < SPREADS.length; k++) {
            if (spread <= SPREADS[k]) {
                return of(ORDERS[k]);
            }
        }
        return of(MOST_NODES);
    }

    /** The mean of a function of a normal variable. */
    public double average(DoubleUnaryOperator function, double mean, double sd) {
        double sum = 0;
        for (int k = 0; k < nodes.length; k++) {
            sum += weights[k] * function.applyAsDouble(mean + sd * nodes[k]);
        }
        return sum;
    }

    /** Nodes are eigenvalues of the Jacobi matrix. Weights come from the recurrence, which keeps tiny ones exact. */
    private static GaussHermite build(int order) {
        double[] jacobi = new double[order * order];
        for (int k = 1; k < order; k++) {
            jacobi[(k - 1) * order + k] = Math.sqrt(k);
        }
        Matrices.mirror(jacobi, order);
        double[] roots = Matrices.eigenvalues(jacobi);
        double[] nodes = new double[order];
        double[] weights = new double[order];
        for (int i = 0; i < order; i++) {
            nodes[i] = 0.5 * (roots[i] - roots[order - 1 - i]);
            double before = 0;
            double current = 1;
            double squares = 1;
            for (int k = 1; k < order; k++) {
                double next = (nodes[i] * current - Math.sqrt(k - 1.0) * before) / Math.sqrt(k);
                before = current;
                current = next;
                squares += next * next;
            }
            weights[i] = 1 / squares;
        }
        return new GaussHermite(nodes, weights);
    }
}
