package org.missive.models.internal.factor;

import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.models.internal.term.Tree;

/** Any log factor of one predictor as a density, differentiated numerically. A row's response is its number. */
record TreeDensity(Tree logFactor) implements Density {
    @Override
    public void evaluate(Row row, double predictor) {
        double step = 1e-3 * Math.sqrt(row.variance) + 1e-7 * (1 + Math.abs(predictor));
        double below = at(row, predictor - step);
        double here = at(row, predictor);
        double above = at(row, predictor + step);
        row.set(here, (above - below) / (2 * step), (2 * here - above - below) / (step * step));
    }

    private double at(Row row, double predictor) {
        return logFactor.at((int) row.response, new double[] {predictor});
    }

    @Override
    public double constant(Row row) {
        return 0;
    }

    @Override
    public double start(Row row) {
        return 0;
    }

    @Override
    public double mean(double predictor) {
        return Double.NaN;
    }
}
