package org.missive.core.internal.likelihood;

import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;

/**
 * Gaussian rows with a design for their mean and one, on the same pattern, for the logarithm of their noise level.
 *
 * @param noiseOffsets what is added to that logarithm in each row
 */
public record NoisyRows(Design mean, Responses responses, Design noise, double[] noiseOffsets) {

    int count() {
        return mean.rows();
    }

    /** A row's response less its offset. */
    double target(int row) {
        return responses.values()[row] - responses.offset(row);
    }

    /** As {@link SiteFragment#sensitivity}: the noise level is known about as well as there are rows for each coefficient. */
    double sensitivity(CoefficientNode coefficients) {
        return 10.0 * coefficients.size() / count();
    }
}
