package org.missive.core.internal.fragment;

import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;

/**
 * The Gaussian stand-in for a {@link RowLikelihood}.
 *
 * @param sums the rows' messages to the coefficients, added up
 * @param parameters for each family parameter, the shift and the precision of its message
 * @param rows each row's own precision and shift, in pairs; empty unless the rule needs cavities
 * @param looseness the predictors' variance relative to the density's scale, averaged by the rows' influence
 */
public record RowSites(QuadraticForm sums, double[] parameters, double[] rows, double looseness) {
    RowSites between(RowSites to, double share) {
        return new RowSites(
                sums.combine(1 - share, share, to.sums),
                Vectors.between(parameters, to.parameters, share),
                Vectors.between(rows, to.rows, share),
                to.looseness);
    }
}
