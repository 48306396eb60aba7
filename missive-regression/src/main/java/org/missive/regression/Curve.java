package org.missive.regression;

import java.util.List;

/** A function of one variable, known up to its posterior: a smooth, a contrast of two, or a derivative. */
public interface Curve {
    /** Returns its name, such as {@code s(age)} or {@code s(age):sexF}. */
    String name();

    /** Returns the derivative in the smooth's variable. */
    Curve derivative();

    /** Returns evenly spaced values from the least of the variable in the training data to the greatest. */
    double[] grid(int points);

    /** Returns the curve at the given values, on the link scale, with bands that hold the given probability. */
    List<Point> band(double level, double... at);

    /**
     * Returns the standard deviation of the fitted curve at the given values over repeated data, with its smoothness held. It
     * leaves out the bias of smoothing, which the posterior's includes.
     */
    double[] samplingSd(double... at);

    /** The curve at one value of its variable. */
    interface Point {
        /** Returns the value of the variable. */
        double x();

        /** Returns the posterior mean. */
        double mean();

        /** Returns the posterior standard deviation. */
        double sd();

        /** Returns the lower end of the central interval for this point alone. */
        double lower();

        /** Returns the upper end of the central interval for this point alone. */
        double upper();

        /** Returns the lower edge of a band that holds the curve at all the points at once. */
        double simultaneousLower();

        /** Returns the upper edge of a band that holds the curve at all the points at once. */
        double simultaneousUpper();
    }
}
