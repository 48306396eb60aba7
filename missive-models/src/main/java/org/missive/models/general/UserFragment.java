package org.missive.models.general;

import java.util.Arrays;

/**
 * A factor of your own. It reads the means of some expressions, gives its term of the bound, and sends the gradient of
 * that term as its messages. If the term is linear in the means, the factor is conjugate. It is called from any thread,
 * and must not keep or change the means.
 *
 * @see Model#fragment
 */
public interface UserFragment {
    /** Returns one row's term of the bound: the mean of the factor's logarithm, or a lower bound on that. */
    double term(double[] means);

    /** Writes the derivative of {@link #term} in each mean. */
    void messages(double[] means, double[] gradient);

    /**
     * Checks the messages against central differences of the term, at some means.
     *
     * @throws AssertionError if they disagree in the fifth digit
     */
    default void checkMessages(double... means) {
        double[] gradient = new double[means.length];
        messages(means.clone(), gradient);
        for (int i = 0; i < means.length; i++) {
            double step = 1e-5 * (means[i] == 0 ? 1 : Math.abs(means[i]));
            double[] moved = means.clone();
            moved[i] = means[i] + step;
            double above = term(moved);
            moved[i] = means[i] - step;
            double difference = (above - term(moved)) / (2 * step);
            if (!(Math.abs(difference - gradient[i])
                    <= 1e-5 * Math.abs(difference) + 1e-13 * (1 + Math.abs(above)) / step)) {
                throw new AssertionError("at " + Arrays.toString(means) + ", message " + i + " is " + gradient[i]
                        + " but the term's slope is " + difference);
            }
        }
    }
}
