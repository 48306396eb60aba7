package org.missive.core.internal.density;

import org.missive.core.internal.math.Normal;

/**
 * y ~ N(η, exp 2ζ), with a predictor for each of η and ζ. For predictors with means m, variances v and covariance c,
 *
 * <pre>E log p = −½ log 2π − m₂ − ½ S,   S = ψ (r² + v₁),   ψ = exp(2v₂ − 2m₂),   r = y − m₁ + 2c</pre>
 *
 * With c = 0 this is the update of Menictas and Wand (2015), "Variational inference for heteroscedastic semiparametric
 * regression", with the factor ½ that theirs lacks.
 */
public record GaussianLocationScale() implements JointDensity {
    /** The log standard deviation of a standardized response when the model explains half of its variance. */
    public static final double STARTING_LOG_SD = Math.log(0.7);

    @Override
    public Density given(double[] laterPredictors) {
        return new GaussianResponse(Math.exp(laterPredictors[0]));
    }

    @Override
    public double start(int predictor) {
        return STARTING_LOG_SD;
    }

    @Override
    public boolean average(JointRow row) {
        double precision = Math.exp(2 * (row.covariance[3] - row.means[1]));
        double residual = row.data.response - row.means[0] + 2 * row.covariance[1];
        double squared = precision * (residual * residual + row.covariance[0]);
        row.value = -0.5 * (Normal.LOG_TWO_PI + squared) - row.means[1];
        row.slopes[0] = precision * residual;
        row.slopes[1] = squared - 1;
        row.precision[0] = precision;
        row.precision[1] = 2 * precision * residual;
        row.precision[2] = row.precision[1];
        row.precision[3] = 2 * squared;
        return true;
    }
}
