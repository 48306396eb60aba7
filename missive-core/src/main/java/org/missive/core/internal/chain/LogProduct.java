package org.missive.core.internal.chain;

/** A sum of logarithms. One costs more than the rest of a chain's step, so factors are multiplied while that is safe. */
final class LogProduct {
    private static final double SMALLEST = 1e-200; // a product is folded into the logarithm well before it underflows
    private static final double LARGEST = 1e200; // or overflows

    private double logs;
    private double product = 1;

    void times(double factor) {
        double longer = product * factor;
        if (longer > SMALLEST && longer < LARGEST) {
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
