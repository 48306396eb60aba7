package org.missive.regression.internal.term;

import java.util.List;
import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.internal.basis.CubicSplines;
import org.missive.regression.internal.basis.DistinctValues;
import org.missive.regression.internal.basis.OSullivan;
import org.missive.regression.internal.penalty.Ridge;

/** The smoothers of one variable that are piecewise polynomials. */
final class SplineSmoothers {

    private SplineSmoothers() {}

    /** Cubic B-splines with knots at quantiles, and the penalty ∫f″². */
    static Smoother.Functions oSullivan(SmoothCall call) {
        DistinctValues distinct = call.distinct(0);
        CubicSplines splines = new CubicSplines(distinct.knots(call.size(distinct, 10, 4) - 2));
        OSullivan form = OSullivan.of(splines, call.values().get(0));
        return new Smoother.Functions(
                splines,
                Vectors.filled(splines.size(), 1),
                List.of(form.line()),
                form.curves(),
                new Ridge(form.amplitude(splines)));
    }
}
