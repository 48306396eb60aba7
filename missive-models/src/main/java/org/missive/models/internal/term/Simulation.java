package org.missive.models.internal.term;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Randomness;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.program.Relation;

/** Draws from the distributions. */
public final class Simulation {
    private Simulation() {}

    /**
     * Draws a variable's entries.
     *
     * @param given the entries of each parameter, then any bounds
     * @param cells the variable's cells, with NaN where they are unknown; only a Gaussian vector may have any known
     * @param origin the first value of a categorical variable
     */
    public static double[] draw(Relation.Drawn drawn, double[] given, double[] cells, int origin, Randomness random) {
        int width = cells.length;
        double[] first = Arrays.copyOf(given, width);
        return switch (drawn.law()) {
            case CATEGORICAL -> Columns.of(origin + category(given, 0, given.length, random));
            case INTERVAL ->
                Columns.of((double) Arrays.stream(given)
                        .skip(1)
                        .filter(cut -> given[0] > cut)
                        .count());
            case MULTINOMIAL -> multinomial(first, given[width], random);
            case DIRICHLET -> dirichlet(first, random);
            case WISHART -> wishart(Cholesky.of(first), given[width], random);
            case VECTOR_GAUSSIAN -> gaussian(first, Arrays.copyOfRange(given, width, given.length), cells, random);
            default -> Columns.of(number(drawn, given, random));
        };
    }

    /** A Gaussian vector given its known cells. */
    private static double[] gaussian(double[] mean, double[] precision, double[] cells, Randomness random) {
        int[] open = IntStream.range(0, cells.length)
                .filter(i -> Double.isNaN(cells[i]))
                .toArray();
        double[] gaps = new double[cells.length];
        Arrays.setAll(gaps, i -> Double.isNaN(cells[i]) ? 0 : mean[i] - cells[i]);
        Cholesky factor = Cholesky.inPlace(IntStream.range(0, open.length * open.length)
                .mapToDouble(at -> precision[open[at / open.length] * cells.length + open[at % open.length]])
                .toArray());
        double[] shift = Columns.gather(Matrices.apply(precision, gaps), open);
        factor.solveLower(shift);
        Vectors.addScaled(shift, 1, random.normals(open.length));
        factor.solveUpper(shift);
        double[] drawn = cells.clone();
        IntStream.range(0, open.length).forEach(at -> drawn[open[at]] = mean[open[at]] + shift[at]);
        return drawn;
    }

    private static double number(Relation.Drawn drawn, double[] given, Randomness random) {
        Law law = drawn.law();
        if (!drawn.bounds().isEmpty()) {
            return Tails.quantile(law, given, given[given.length - 2], given[given.length - 1], random.uniform());
        }
        if (law == Law.GAUSSIAN) {
            return given[0] + random.normal() / Math.sqrt(given[1]);
        }
        if (law == Law.GAMMA && given[0] > 0) {
            return gamma(given[0], random) / given[1];
        }
        return Tails.quantile(law, given, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, random.uniform());
    }

    public static double gamma(double shape, Randomness random) {
        return Math.max(0.5 * random.chiSquared(2 * shape), Double.MIN_NORMAL);
    }

    /** Picks one of a run of weights, counting from its start. */
    public static int category(double[] weights, int from, int count, Randomness random) {
        double rest = random.uniform() * Op.SUM.of(weights, from, count);
        int picked = 0;
        for (int k = 0; k < count && rest >= 0; k++) {
            picked = weights[from + k] > 0 ? k : picked;
            rest -= weights[from + k];
        }
        return picked;
    }

    public static double[] dirichlet(double[] concentrations, Randomness random) {
        double[] logs = new double[concentrations.length];
        // In logarithms, since a gamma variable of a tiny shape underflows.
        Arrays.setAll(
                logs,
                k -> Math.log(gamma(concentrations[k] + 1, random))
                        + Math.log1p(-random.uniform()) / concentrations[k]);
        return Logistic.normalize(logs);
    }

    /** Bartlett's construction, given the factor of the rate matrix. */
    public static double[] wishart(Cholesky rate, double degrees, Randomness random) {
        int order = rate.order();
        double[] sum = new double[order * order];
        for (int j = 0; j < order; j++) {
            double[] column = random.normals(order);
            Arrays.fill(column, 0, j, 0);
            column[j] = Math.sqrt(random.chiSquared(degrees - j));
            rate.solveUpper(column);
            for (int k = 0; k < sum.length; k++) {
                sum[k] += column[k / order] * column[k % order];
            }
        }
        return sum;
    }

    private static double[] multinomial(double[] weights, double trials, Randomness random) {
        double[] counts = new double[weights.length];
        double left = trials;
        for (int k = 0; k < counts.length && left > 0; k++) {
            double[] binomial = {Math.min(1, weights[k] / Op.SUM.of(weights, k, counts.length - k)), left};
            counts[k] = Tails.quantile(Law.BINOMIAL, binomial, 0, left, random.uniform());
            left -= counts[k];
        }
        return counts;
    }
}
