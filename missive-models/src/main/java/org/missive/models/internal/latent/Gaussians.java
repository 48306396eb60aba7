package org.missive.models.internal.latent;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Normal;
import org.missive.data.internal.json.JsonObject;

/** A mixture of Gaussians with known parameters, for rows that may have missing cells. */
public final class Gaussians {
    private final double[] weights;
    private final double[][] means;
    private final double[][] covariances;
    private final List<Cholesky> factors;

    /** The log of each component's weight times its density at its mean. */
    private final double[] peaks;

    /** One row under one component: its log density times the weight, and the precision times its residual, with zeros where it is missing. */
    public record Fit(double logDensity, double[] shift) {}

    public Gaussians(double[] weights, double[][] means, double[][] covariances) {
        int order = means[0].length;
        if (weights.length != means.length
                || covariances.length != means.length
                || IntStream.range(0, means.length)
                        .anyMatch(k -> means[k].length != order || covariances[k].length != order * order)) {
            throw new IllegalArgumentException("the components' sizes do not agree");
        }
        this.weights = weights;
        this.means = means;
        this.covariances = covariances;
        this.factors = Arrays.stream(covariances).map(Cholesky::of).toList();
        this.peaks = IntStream.range(0, weights.length)
                .mapToDouble(k -> peak(k, factors.get(k)))
                .toArray();
    }

    private double peak(int component, Cholesky factor) {
        return Math.log(weights[component]) - 0.5 * (factor.order() * Normal.LOG_TWO_PI + factor.logDeterminant());
    }

    public int count() {
        return weights.length;
    }

    public double[] weights() {
        return weights;
    }

    public double[][] means() {
        return means;
    }

    public double[][] covariances() {
        return covariances;
    }

    public double[][] sds() {
        int order = means[0].length;
        return Arrays.stream(covariances)
                .map(matrix -> IntStream.range(0, order)
                        .mapToDouble(j -> Math.sqrt(matrix[j * (order + 1)]))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** These components, of scaled rows, in the data's own units. */
    public Gaussians unscaled(Scaled data) {
        int order = data.columns();
        double[] scales = data.scales();
        return new Gaussians(
                weights,
                Arrays.stream(means)
                        .map(mean -> IntStream.range(0, order)
                                .mapToDouble(j -> data.centres()[j] + scales[j] * mean[j])
                                .toArray())
                        .toArray(double[][]::new),
                Arrays.stream(covariances)
                        .map(matrix -> IntStream.range(0, matrix.length)
                                .mapToDouble(at -> matrix[at] * scales[at / order] * scales[at % order])
                                .toArray())
                        .toArray(double[][]::new));
    }

    public Fit fit(int component, double[] row) {
        int[] seen = new int[row.length];
        double[] residual = new double[row.length];
        int count = 0;
        for (int j = 0; j < row.length; j++) {
            if (!Double.isNaN(row[j])) {
                residual[count] = row[j] - means[component][j];
                seen[count++] = j;
            }
        }
        int known = count;
        Cholesky factor = known == row.length
                ? factors.get(component)
                : Cholesky.inPlace(IntStream.range(0, known * known)
                        .mapToDouble(at -> covariances[component][seen[at / known] * row.length + seen[at % known]])
                        .toArray());
        double[] solved = factor.solve(Arrays.copyOf(residual, known));
        double[] shift = new double[row.length];
        for (int i = 0; i < known; i++) {
            shift[seen[i]] = solved[i];
        }
        return new Fit(peak(component, factor) - 0.5 * Vectors.dot(solved, residual), shift);
    }

    /** The log of each component's weight times its density at a row. */
    public double[] logDensities(double[] row) {
        double[] logs = new double[count()];
        double[] white = new double[row.length];
        boolean whole = !Double.isNaN(Vectors.sum(row));
        for (int k = 0; k < logs.length; k++) {
            logs[k] = whole
                    ? peaks[k] - 0.5 * squaredDistance(k, row, white)
                    : fit(k, row).logDensity();
        }
        return logs;
    }

    private double squaredDistance(int component, double[] row, double[] white) {
        for (int j = 0; j < row.length; j++) {
            white[j] = row[j] - means[component][j];
        }
        factors.get(component).solveLower(white);
        return Vectors.dot(white, white);
    }

    /** A row with each missing cell replaced by its mean given the others. */
    public double[] completed(double[] row) {
        double[] shares = Logistic.normalize(logDensities(row));
        double[] expected = new double[row.length];
        for (int k = 0; k < shares.length; k++) {
            Vectors.addScaled(
                    expected,
                    shares[k],
                    Vectors.along(
                            means[k],
                            1,
                            Matrices.apply(covariances[k], fit(k, row).shift())));
        }
        Arrays.setAll(expected, j -> Double.isNaN(row[j]) ? expected[j] : row[j]);
        return expected;
    }

    public JsonObject json() {
        return new JsonObject()
                .put("weights", weights)
                .put("means", List.of(means))
                .put("covariances", List.of(covariances));
    }

    public static Gaussians read(JsonObject json) {
        return new Gaussians(
                json.numbers("weights"),
                json.rows("means").toArray(double[][]::new),
                json.rows("covariances").toArray(double[][]::new));
    }
}
