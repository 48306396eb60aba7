package org.missive.core.internal.likelihood;

import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rule.ExpectationPropagation;
import org.missive.core.internal.rule.RowRule;
import org.missive.core.internal.util.Workers;

/** The log density of each row's response given all the other rows, from its cavity: no model is fitted again. */
public record LeaveOneOut(Design design, Responses responses, Workers workers) {
    // Of the precision, for a row that alone decides its predictor.
    private static final double LEAST_CAVITY_SHARE = 1e-12;

    private static final ExpectationPropagation CAVITIES = new ExpectationPropagation();

    /** The scores of Gaussian rows with the given noise variance, which are exact. */
    double[] ofGaussian(Gaussian belief, CovarianceBelief noiseVariance) {
        double noise = 1 / noiseVariance.meanInverse(0, 0);
        return each(belief, (index, row) -> {
            double variance = noise / row.weight;
            double kept = Math.max(1 - row.variance / variance, LEAST_CAVITY_SHARE);
            double residual = row.response - row.mean;
            return -0.5 * (Normal.LOG_TWO_PI + Math.log(variance / kept) + residual * residual / (variance * kept));
        });
    }

    /**
     * The scores of other rows.
     *
     * @param sites each row's precision and shift, or none if they follow from the belief by the rule
     */
    double[] of(Gaussian belief, Density density, RowRule rule, double[] sites) {
        return each(belief, (index, row) -> {
            if (sites.length > 0) {
                row.sitePrecision = sites[2 * index];
                row.siteSlope = sites[2 * index + 1] - row.sitePrecision * (row.mean - row.offset);
            } else {
                rule.apply(density, row);
                row.sitePrecision = row.precision;
                row.siteSlope = row.slope;
            }
            return CAVITIES.leaveOneOut(density, row);
        });
    }

    @FunctionalInterface
    private interface Score {
        double of(int index, Row row);
    }

    private double[] each(Gaussian belief, Score score) {
        double[] scores = new double[design.rows()];
        BlockMatrix covariance = belief.factor().localInverse();
        design.scan(workers, 0, () -> (tile, totals) -> {
            tile.predict(belief.localMean(), covariance);
            Row row = new Row();
            for (int r = 0, index = tile.firstRow(); r < tile.count(); r++, index++) {
                responses.load(index, row);
                row.mean = tile.mean(r) + row.offset;
                row.variance = tile.variance(r);
                scores[index] = score.of(index, row);
            }
        });
        return scores;
    }
}
