package org.missive.core.internal.density;

/**
 * Poisson or binomial counts with φ times their variance: the extended quasi-likelihood of Nelder and Pregibon (1987),
 * "An extended quasi-likelihood function". With ℓ the plain log density and ℓ* its highest value for the row,
 *
 * <pre>log p = ℓ* + (ℓ − ℓ*)/φ − ½ log φ</pre>
 *
 * It sums to one only nearly, so it has no distribution function.
 */
public final class Dispersed implements Density {
    private final Density plain;
    private final double dispersion;
    private final double halfLog;

    /** Takes a {@link Poisson} or a {@link Binomial}. */
    public Dispersed(Density plain, double dispersion) {
        this.plain = plain;
        this.dispersion = dispersion;
        this.halfLog = 0.5 * Math.log(dispersion);
    }

    @Override
    public void evaluate(Row row, double predictor) {
        plain.evaluate(row, predictor);
        row.set(row.value / dispersion, row.slope / dispersion, row.precision / dispersion);
    }

    @Override
    public void average(Row row, double mean, double variance) {
        plain.average(row, mean, variance);
        row.set(row.value / dispersion, row.slope / dispersion, row.precision / dispersion);
    }

    @Override
    public double constant(Row row) {
        double highest = plain instanceof Binomial
                ? timesLog(row.response) + timesLog(row.trials - row.response) - timesLog(row.trials)
                : timesLog(row.response) - row.response;
        // A row of no trials says nothing of the dispersion either.
        return row.trials == 0 ? 0 : plain.constant(row) + (1 - 1 / dispersion) * highest - halfLog;
    }

    private static double timesLog(double count) {
        return count == 0 ? 0 : count * Math.log(count);
    }

    @Override
    public double start(Row row) {
        return plain.start(row);
    }

    @Override
    public double mean(double predictor) {
        return plain.mean(predictor);
    }

    @Override
    public double variance(Row row, double predictor) {
        return dispersion * plain.variance(row, predictor);
    }

    @Override
    public double scale() {
        return plain.scale();
    }
}
