package org.missive.models.dynamics;

/** How a volatility layer's belief is made Gaussian. */
public enum VolatilityRule {
    /** The Gaussian with the least free energy, in closed form. With it no sweep raises the free energy. */
    VARIATIONAL,
    /** Moment matching by Gauss-Hermite quadrature. */
    QUADRATURE,
    /** The mode, and the curvature there. */
    LAPLACE
}
