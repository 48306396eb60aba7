package org.missive.core.internal.density;

/** The binomial with F(η) = 1 − exp(−e^η). */
public final class ComplementaryLogLog extends Binomial {
    private static final double RARE_HAZARD = 1e-8; // below it, 1 − exp(−h) is h to rounding

    @Override
    public void evaluate(Row row, double predictor) {
        double hazard = Math.exp(Math.min(predictor, 300));
        double failing = (row.trials - row.response) * hazard;
        row.set(-failing, -failing, failing);
        if (row.response > 0) {
            boolean rare = hazard < RARE_HAZARD;
            double probability = -Math.expm1(-hazard);
            double ratio = rare ? 1 - 0.5 * hazard : hazard * Math.exp(-hazard) / probability;
            row.value += row.response * (rare ? predictor - 0.5 * hazard : Math.log(probability));
            row.slope += row.response * ratio;
            row.precision += row.response * ratio * (rare ? 0.5 * hazard : hazard + ratio - 1);
        }
    }

    @Override
    public double mean(double predictor) {
        return -Math.expm1(-Math.exp(predictor));
    }

    @Override
    public double scale() {
        return 0.5;
    }

    @Override
    double link(double probability) {
        return Math.log(-Math.log1p(-probability));
    }
}
