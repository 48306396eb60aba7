package org.missive.core.internal.chain;

/** A sum of logarithms. One costs more than the rest of a chain's step, so factors are multiplied while that is safe. */
final class LogProduct {
    private double logs;
    private double product = 1;

    void times(double factor) {
        double longer = product * factor;
        if (longer > 1e-200 && longer < 1e200) {
            product = longer;
        } else {
            logs += Math.log(product);
            product = factor;
        }
    }

    double log() {
        return logs + Math.log(product);
    }
}
