package org.missive.regression.internal.posterior;

import org.missive.core.Marginal;
import org.missive.core.internal.math.QuantileMarginal;

/**
 * The posterior of one missing value of a predictor, as probabilities on an even grid. A grid of two places is a column
 * of two values, the first counted as 0 and the second as 1.
 *
 * @param row its row in the data, counted from one
 */
public record MissingValue(String column, int row, double first, double step, double[] masses) implements Marginal {
    public MissingValue {
        if (masses.length < 2 || !(step > 0)) {
            throw new IllegalArgumentException("a missing value needs a grid");
        }
    }

    public String name() {
        return column + "[" + row + "]";
    }

    @Override
    public double mean() {
        return first + step * moment(0, 1);
    }

    @Override
    public double sd() {
        return step * Math.sqrt(moment(moment(0, 1), 2));
    }

    private double moment(double about, int power) {
        double sum = 0;
        for (int j = 0; j < masses.length; j++) {
            sum += masses[j] * Math.pow(j - about, power);
        }
        return sum;
    }

    @Override
    public double quantile(double probability) {
        return new QuantileMarginal(0, 1, this::invert).quantile(probability);
    }

    /** The value with the given probability below it, from zero up to one. Each place's mass is spread over its cell. */
    double invert(double probability) {
        int j = 0;
        double rest = probability;
        for (; j < masses.length - 1 && rest >= masses[j]; j++) {
            rest -= masses[j];
        }
        return first + step * (j + (masses.length == 2 || rest >= masses[j] ? 0 : rest / masses[j] - 0.5));
    }
}
