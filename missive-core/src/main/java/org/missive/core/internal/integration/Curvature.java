package org.missive.core.internal.integration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.HyperparameterPosterior;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.numerics.FiniteDifferences;
import org.missive.core.internal.util.Workers;

/**
 * The normal approximation to the hyperparameters' posterior, from differences of gradients.
 * @param normal centred on the mode after one more Newton step, with axes as near to diagonal as any, since long tails lie
 *     along the coordinates
 * @param influence for each coordinate, the largest squared change that one standard deviation of it makes in a
 *     coefficient's marginal, in units of that marginal
 * @param heterogeneity the largest such change that all the coordinates make together
 */
record Curvature(Integrator.Approximation normal, double[] influence, double heterogeneity) {
    /** The least curvature believed, so that no axis is longer than a few units. */
    private static final double FLATTEST = 0.1;

    private static final double PINNED_VARIANCE = 1e-15; // a standardized coefficient with less is held at zero

    private record Column(double[] information, double[] changes) {}

    /** Differences the gradient at the solved state. */
    static Curvature of(
            HyperparameterPosterior posterior,
            double[] mode,
            double logValue,
            double[] steps,
            CoefficientNode watched,
            Workers workers) {
        int n = mode.length;
        HyperparameterPosterior.Gradient middle = posterior.gradientAtCentre();
        List<Column> columns = workers.map(n, j -> column(posterior, mode, middle, j, steps[j], watched));
        return of(mode, logValue, middle.gradient(), columns);
    }

    /**
     * Takes a curvature that is known already. A coordinate then counts as much as any can: a coefficient's variance grows
     * no faster than the variance parameter does.
     */
    static Curvature of(double[] mode, double logValue, double[] gradient, double[] information) {
        int n = mode.length;
        List<Column> columns = new ArrayList<>();
        for (int j = 0; j < n; j++) {
            double[] changes = new double[n];
            changes[j] = 2;
            columns.add(new Column(Arrays.copyOfRange(information, j * n, (j + 1) * n), changes));
        }
        return of(mode, logValue, gradient, columns);
    }

    private static Curvature of(double[] mode, double logValue, double[] gradient, List<Column> columns) {
        int n = mode.length;
        double[] units = new double[n];
        Arrays.setAll(units, j -> 1 / Math.sqrt(Math.max(columns.get(j).information()[j], FLATTEST)));
        double[] scaled = Matrices.identity(n);
        for (int i = 0; i < n; i++) {
            for (int j = i + 1; j < n; j++) {
                double entry =
                        0.5 * (columns.get(i).information()[j] + columns.get(j).information()[i]);
                scaled[i * n + j] = entry * units[i] * units[j];
            }
        }
        Matrices.mirror(scaled, n);
        Matrices.Spectrum spectrum = Matrices.spectrum(scaled);
        double[] axes = new double[n * n];
        double logDeterminant = 0;
        for (int k = 0; k < n; k++) {
            double[] vector = spectrum.vectors()[k];
            double reach = 0;
            for (int i = 0; i < n; i++) {
                reach += Math.pow(units[i] * vector[i], 2);
            }
            double length = 1 / Math.sqrt(Math.max(Math.abs(spectrum.values()[k]), FLATTEST * reach));
            logDeterminant += Math.log(length * units[k]);
            for (int at = 0; at < axes.length; at++) {
                axes[at] += units[at / n] * vector[at / n] * length * vector[at % n];
            }
        }
        double[] white = Matrices.apply(Matrices.transpose(axes), gradient);
        double trust = Math.min(1, 1 / Vectors.maxAbs(white));
        double[] influence = new double[n];
        double[] total = new double[columns.get(0).changes().length];
        for (int j = 0; j < n; j++) {
            double[] row = Arrays.copyOfRange(axes, j * n, (j + 1) * n);
            influence[j] = Vectors.dot(row, row) * Vectors.maxAbs(columns.get(j).changes());
            Vectors.addScaled(total, Vectors.dot(row, row), columns.get(j).changes());
        }
        return new Curvature(
                new Integrator.Approximation(
                        Vectors.along(mode, trust, Matrices.apply(axes, white)),
                        logValue + (trust - 0.5 * trust * trust) * Vectors.dot(white, white),
                        axes,
                        logDeterminant),
                influence,
                Vectors.maxAbs(total));
    }

    private static Column column(
            HyperparameterPosterior posterior,
            double[] mode,
            HyperparameterPosterior.Gradient middle,
            int index,
            double step,
            CoefficientNode watched) {
        FiniteDifferences.Column<HyperparameterPosterior.Gradient> column =
                FiniteDifferences.column(posterior::gradient, mode, middle, index, step);
        double[] changes =
                changes(middle.state().get(watched), column.moved().state().get(watched));
        return new Column(column.information(), Vectors.scaled(1 / (column.step() * column.step()), changes));
    }

    /** For each local coefficient, twice the divergence between its marginals in two beliefs. */
    private static double[] changes(Gaussian from, Gaussian to) {
        BlockMatrix before = from.factor().localInverse();
        BlockMatrix after = to.factor().localInverse();
        double[] changes = new double[from.localMean().length];
        for (int i = 0; i < changes.length; i++) {
            double variance = before.get(i, i);
            if (variance > PINNED_VARIANCE) {
                double shift = to.localMean()[i] - from.localMean()[i];
                double growth = after.get(i, i) / variance - 1;
                changes[i] = shift * shift / variance + 0.5 * growth * growth;
            }
        }
        return changes;
    }
}
