package org.missive.models.general;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Vectors;

/** Short ways to run a BUGS text. */
public final class Infer {
    public static final InferOptions MEAN_FIELD =
            InferOptions.defaults().withIntegration(false).withTolerance(1e-10);

    private Infer() {}

    public static Posterior bugs(String statements, String data) {
        return bugs(statements, data, InferOptions.defaults());
    }

    public static Posterior bugs(String statements, String data, InferOptions options) {
        return BugsModel.parse("model {" + statements + "}").infer(BugsData.parse(data), options);
    }

    public static double mean(Posterior posterior, String name, int... indices) {
        return posterior.of(name).marginal(indices).mean();
    }

    public static double sd(Posterior posterior, String name, int... indices) {
        return posterior.of(name).marginal(indices).sd();
    }

    /** The log mass, mean and sd of a density, by the midpoint rule. */
    static double[] integrate(DoubleUnaryOperator logDensity, double from, double to) {
        int count = 200_000;
        double step = (to - from) / count;
        double[] sums = new double[3];
        for (int i = 0; i < count; i++) {
            double x = from + (i + 0.5) * step;
            double mass = step * Math.exp(logDensity.applyAsDouble(x));
            Vectors.addScaled(sums, mass, new double[] {1, x, x * x});
        }
        double mean = sums[1] / sums[0];
        return new double[] {Math.log(sums[0]), mean, Math.sqrt(sums[2] / sums[0] - mean * mean)};
    }

    static double logNormal(double x, double mean, double precision) {
        return 0.5 * (Math.log(precision / (2 * Math.PI)) - precision * (x - mean) * (x - mean));
    }

    /** The log density of a Gaussian vector of mean zero. */
    static double logNormal(double[] x, double[] covariance) {
        Cholesky factor = Cholesky.of(covariance);
        return -0.5 * (x.length * Math.log(2 * Math.PI) + factor.logDeterminant() + Vectors.dot(x, factor.solve(x)));
    }

    static void assertMatches(Posterior posterior, String name, double[] exact, double tolerance) {
        assertThat(posterior.outcome().converged()).isTrue();
        assertThat(posterior.logEvidence()).as("evidence").isCloseTo(exact[0], within(tolerance));
        assertThat(mean(posterior, name)).as("mean").isCloseTo(exact[1], within(tolerance * exact[2]));
        assertThat(sd(posterior, name)).as("sd").isCloseTo(exact[2], within(tolerance * exact[2]));
    }
}
