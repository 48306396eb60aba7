package org.missive.regression.internal.term;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.regression.internal.basis.Subspaces;
import org.missive.regression.internal.formula.TermOptions;
import org.missive.regression.internal.variable.TrainingRows;

/**
 * Estimates {@link CurveComponents} by maximum likelihood. Complete curves need one eigendecomposition. With gaps that is
 * the start of the EM algorithm, in an expanded form that also fits the scores' own mean and covariance, and so is quick.
 */
@SuppressWarnings("serial") // its lambdas travel only between the machines of one fit
final class ComponentEstimate {
    private static final int USUAL_COMPONENTS = 15;
    private static final int FEWEST_VALUES = 4; // at one point, to estimate its variance
    private static final int MOST_STEPS = 100; // of EM for curves with gaps; tens are usual
    private static final double TOLERANCE = 1e-4; // the relative change in the noise variance

    /** The least noise, as a share of the curves' variance: smooth curves have none, and the arithmetic needs some. */
    private static final double LEAST_NOISE = 1e-8;

    private static final double NO_VARIATION = 1e-24; // a share of the squared mean that is only rounding

    private final TrainingRows rows;
    private final CurveColumns columns;
    private final double[] counts;
    private final double[] means;
    private final long incomplete;

    private ComponentEstimate(TrainingRows rows, CurveColumns columns) {
        this.rows = rows;
        this.columns = columns;
        int points = columns.names().size();
        double[] sums = rows.sums(frame -> census(columns.read(frame)));
        counts = Arrays.copyOf(sums, points);
        means = new double[points];
        Arrays.setAll(means, point -> sums[points + point] / counts[point]);
        incomplete = (long) sums[2 * points];
    }

    /** Estimates as many components as the option npc asks for. */
    static CurveComponents of(CurveColumns columns, TermOptions options, TermContext context) {
        ComponentEstimate estimate = new ComponentEstimate(context.rows(), columns);
        int count = estimate.count(options);
        if (estimate.incomplete > 0) {
            long missing = estimate.rows.count() * estimate.counts.length - (long) Vectors.sum(estimate.counts);
            context.notes()
                    .accept(columns.term() + ": inferred " + Words.count(missing, "missing value") + " in "
                            + Words.count(estimate.incomplete, "curve"));
        }
        return estimate.run(count);
    }

    /** Each point's number of values, then their sums, then the number of curves with a gap. */
    private static double[] census(CurveColumns.Curves curves) {
        int points = curves.columns().size();
        double[] sums = new double[2 * points + 1];
        for (int row = 0; row < curves.rows(); row++) {
            double[] curve = curves.get(row);
            for (int point = 0; point < points; point++) {
                sums[point] += Double.isNaN(curve[point]) ? 0 : 1;
                sums[points + point] += Double.isNaN(curve[point]) ? 0 : curve[point];
            }
            sums[2 * points] += Double.isNaN(Vectors.sum(curve)) ? 1 : 0;
        }
        return sums;
    }

    /** With gaps, the default leaves two values for each component in an average curve, and at each point of the grid. */
    private int count(TermOptions options) {
        for (int point = 0; point < counts.length; point++) {
            if (counts[point] < Math.min(rows.count(), FEWEST_VALUES)) {
                throw new BadInputException(
                        columns.term(),
                        columns.names().get(point) + " has " + Words.count((long) counts[point], "value")
                                + " and each column needs " + FEWEST_VALUES
                                + " or more; fill it in, or narrow the run");
            }
        }
        double fewest = Arrays.stream(counts).min().orElseThrow();
        int most = (int) Math.min(counts.length, fewest - 1);
        double usual = incomplete == 0 ? counts.length - 1 : Math.min(Vectors.sum(counts) / rows.count(), fewest) / 2;
        return options.whole("npc", (int) Math.max(1, Math.min(usual, Math.min(most, USUAL_COMPONENTS))), 1, most);
    }

    private CurveComponents run(int count) {
        Matrices.Spectrum spectrum = Matrices.spectrum(filledCovariance(rows, columns, means));
        double total = Vectors.sum(spectrum.values());
        if (!(total > NO_VARIATION * Vectors.dot(means, means))) {
            throw new BadInputException(columns.term(), "every row has the same curve; remove the term");
        }
        double floor = LEAST_NOISE * total / means.length;
        CurveComponents components = leading(spectrum, count, floor);
        boolean settled = incomplete == 0;
        for (int step = 0; step < MOST_STEPS && !settled; step++) {
            Workers.checkInterrupted();
            CurveComponents next = regressed(expectedSums(rows, columns, components, means), count, floor);
            settled = Math.abs(next.noise() / components.noise() - 1) < TOLERANCE;
            components = next;
        }
        return components;
    }

    /** The covariance of the curves when each gap holds its point's mean. */
    private static double[] filledCovariance(TrainingRows rows, CurveColumns columns, double[] means) {
        double divisor = Math.sqrt(rows.count() - 1.0);
        return rows.sums(frame -> {
            List<double[]> centred = new ArrayList<>();
            for (double[] column : columns.read(frame).columns()) {
                double mean = means[centred.size()];
                centred.add(Arrays.stream(column)
                        .map(value -> Double.isNaN(value) ? 0 : (value - mean) / divisor)
                        .toArray());
            }
            return Subspaces.products(centred, UnaryOperator.identity());
        });
    }

    /** The noise is the mean of the eigenvalues left out. */
    private CurveComponents leading(Matrices.Spectrum spectrum, int count, double floor) {
        double[] values = spectrum.values();
        double noise = Math.max(
                Arrays.stream(values, 0, values.length - count).average().orElse(0), floor);
        double[][] loadings = new double[values.length][count];
        for (int k = 0, at = values.length - 1; k < count && values[at] > noise; k++, at--) {
            for (int point = 0; point < values.length; point++) {
                loadings[point][k] = Math.sqrt(values[at] - noise) * spectrum.vectors()[at][point];
            }
        }
        return new CurveComponents(means, List.of(loadings), noise);
    }

    /**
     * What the regression of each point's centred values x on z, a one followed by the scores, needs.
     *
     * @param moments Σ E zzᵀ over all the curves
     * @param absent for each point, the same over the curves that lack it
     * @param products for each point, Σ x E z
     * @param squares for each point, Σ x²
     */
    private record Sums(double[] moments, double[][] absent, double[][] products, double[] squares)
            implements Serializable {
        Sums plus(Sums other) {
            Vectors.addScaled(moments, 1, other.moments);
            Vectors.addScaled(squares, 1, other.squares);
            for (int point = 0; point < squares.length; point++) {
                Vectors.addScaled(absent[point], 1, other.absent[point]);
                Vectors.addScaled(products[point], 1, other.products[point]);
            }
            return this;
        }

        void add(double[] curve, double[] means, CurveComponents.Scores scores) {
            int count = scores.mean().length;
            double[] regressors = DoubleStream.concat(DoubleStream.of(1), Arrays.stream(scores.mean()))
                    .toArray();
            double[] own = new double[moments.length];
            for (int k = 0; k < count; k++) {
                System.arraycopy(scores.covariance(), k * count, own, (k + 1) * (count + 1) + 1, count);
            }
            CurveComponents.addOuter(own, 1, regressors);
            Vectors.addScaled(moments, 1, own);
            for (int point = 0; point < curve.length; point++) {
                double value = curve[point] - means[point];
                if (Double.isNaN(value)) {
                    Vectors.addScaled(absent[point], 1, own);
                } else {
                    Vectors.addScaled(products[point], value, regressors);
                    squares[point] += value * value;
                }
            }
        }
    }

    private static Sums expectedSums(TrainingRows rows, CurveColumns columns, CurveComponents last, double[] means) {
        int size = last.count() + 1;
        return rows.summarize(
                frame -> {
                    Sums sums = new Sums(
                            new double[size * size],
                            new double[means.length][size * size],
                            new double[means.length][size],
                            new double[means.length]);
                    CurveColumns.Curves curves = columns.read(frame);
                    for (int row = 0; row < curves.rows(); row++) {
                        double[] curve = curves.get(row);
                        sums.add(curve, means, last.scores(curve));
                    }
                    return sums;
                },
                Sums::plus);
    }

    private CurveComponents regressed(Sums sums, int count, double floor) {
        // The factor's first column is the scores' mean, and the rest is a root of their covariance.
        double[] standardizer = Matrices.transpose(Cholesky.inPlace(Vectors.scaled(1.0 / rows.count(), sums.moments()))
                .lower());
        double[] centres = new double[means.length];
        List<double[]> loadings = new ArrayList<>();
        double squares = Vectors.sum(sums.squares());
        for (int point = 0; point < means.length; point++) {
            double[] slopes = Cholesky.inPlace(Vectors.along(sums.moments(), -1, sums.absent()[point]))
                    .solve(sums.products()[point]);
            squares -= Vectors.dot(slopes, sums.products()[point]);
            double[] standard = Matrices.apply(standardizer, slopes);
            centres[point] = means[point] + standard[0];
            loadings.add(Arrays.copyOfRange(standard, 1, count + 1));
        }
        return new CurveComponents(centres, loadings, Math.max(squares / Vectors.sum(counts), floor));
    }
}
