package org.missive.models.general;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.missive.models.general.Distribution.beta;
import static org.missive.models.general.Distribution.binomial;
import static org.missive.models.general.Distribution.categorical;
import static org.missive.models.general.Distribution.dirichlet;
import static org.missive.models.general.Distribution.exponential;
import static org.missive.models.general.Distribution.gamma;
import static org.missive.models.general.Distribution.gaussian;
import static org.missive.models.general.Distribution.poisson;
import static org.missive.models.general.Distribution.rectifiedGaussian;
import static org.missive.models.general.Distribution.wishart;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.math.Randomness;

/** With one unknown node, the belief is the posterior and the bound is the evidence. */
class ConjugateTest {
    @Property(tries = 20, seed = "1")
    void aGaussianMean(@ForAll @IntRange(min = 1, max = 20) int count, @ForAll long seed) {
        double[] y = new Randomness(seed).normals(count);
        Model model = new Model();
        Real mean = model.variable("mean", gaussian(0, 0.25));
        model.observe(model.variable("y", gaussian(mean, Real.of(2)), model.plate("row", count)), y);
        double precision = 0.25 + 2 * count;
        double[] covariance = Vectors.along(Vectors.filled(count * count, 4), 0.5, Matrices.identity(count));
        Infer.assertMatches(
                model.infer(),
                "mean",
                new double[] {Infer.logNormal(y, covariance), 2 * Vectors.sum(y) / precision, 1 / Math.sqrt(precision)},
                1e-9);
    }

    @Test
    void aGammaRateOfCountsAndWaitingTimes() {
        Model model = new Model();
        Plate rows = model.plate("row", 3);
        Real rate = model.variable("rate", gamma(2, 3));
        model.observe(
                model.variable("count", poisson(rate.times(model.data("time", new double[] {1, 2, 0.5}, rows))), rows),
                0,
                4,
                1);
        model.observe(model.variable("wait", exponential(rate)), 1.5);
        double evidence = 2 * Math.log(3) + LogGamma.value(8) - 8 * Math.log(8) + Math.log(16 / 24.0 * 0.5);
        Infer.assertMatches(model.infer(), "rate", new double[] {evidence, 1, Math.sqrt(8) / 8}, 1e-10);
    }

    @Test
    void aBetaProbabilityAndItsPrediction() {
        Model model = new Model();
        Real chance = model.variable("chance", beta(2, 3));
        Real successes = model.variable("successes", binomial(chance, Real.of(10)), model.plate("row", 2));
        model.observe(successes, 7, Double.NaN);
        Posterior posterior = model.infer();
        double evidence = Math.log(120) + LogBeta.value(9, 6) - LogBeta.value(2, 3);
        Infer.assertMatches(posterior, "chance", new double[] {evidence, 0.6, Math.sqrt(0.24 / 16)}, 1e-10);
        assertThat(posterior.of(successes).marginal(1).mean()).isCloseTo(6, within(0.1));
        assertThat(posterior.of(successes).marginal(1).sd()).isCloseTo(Math.sqrt(2.4 * 25 / 16), within(0.08));
    }

    @Test
    void dirichletTablesPickedByKnownParents() {
        Model model = new Model();
        Plate rows = model.plate("row", 6);
        Plate parents = model.plate("parent", 2);
        Plate values = model.plate("value", 3);
        Vector table = model.variable("table", dirichlet(Real.of(1).along(values)), parents);
        Category parent = model.indices("parent", new int[] {0, 0, 0, 0, 1, 1}, parents, rows);
        model.observe(model.variable("y", categorical(table.at(parent)), rows), 2, 2, 0, 2, 1, 1);
        Posterior posterior = model.infer();
        assertThat(posterior.logEvidence()).isCloseTo(Math.log(1 / 3.0 * 2 / 4 / 5 * 3 / 6 / 3 * 2 / 4), within(1e-10));
        assertThat(posterior.of(table).means())
                .containsExactly(new double[] {2 / 7.0, 1 / 7.0, 4 / 7.0, 0.2, 0.6, 0.2}, within(1e-10));
    }

    @Test
    void multinomialCounts() {
        Posterior posterior = Infer.bugs("p ~ ddirch(a); y ~ dmulti(p, 4)", "a = c(1, 1, 1); y = c(3, 0, 1)");
        assertThat(posterior.logEvidence()).isCloseTo(-Math.log(15), within(1e-10));
        assertThat(Infer.mean(posterior, "p", 1)).isCloseTo(4 / 7.0, within(1e-10));
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 12})
    void aWishartPrecision(int count) {
        double[] y = new Randomness(count).normals(2 * count);
        double[] rate = {2, 0.5, 0.5, 1};
        Model model = new Model();
        Plate axes = model.plate("axis", 2);
        Matrix precision =
                model.variable("precision", wishart(Matrix.of(axes, new double[][] {{2, 0.5}, {0.5, 1}}), 4));
        model.observe(model.variable("y", gaussian(Real.of(0).along(axes), precision), model.plate("row", count)), y);
        double[] updated = rate.clone();
        IntStream.range(0, 4 * count)
                .forEach(at -> updated[at % 4] += y[at / 4 * 2 + at % 2] * y[at / 4 * 2 + at % 4 / 2]);
        double half = 0.5 * (4 + count);
        double evidence = -count * Math.log(Math.PI)
                + 2 * Cholesky.of(rate).logDeterminant()
                - half * Cholesky.of(updated).logDeterminant()
                + LogGamma.value(half)
                + LogGamma.value(half - 0.5)
                - LogGamma.value(2)
                - LogGamma.value(1.5);
        Posterior posterior = model.infer();
        assertThat(posterior.logEvidence()).isCloseTo(evidence, within(1e-9));
        assertThat(posterior.of(precision).means())
                .containsExactly(Vectors.scaled(2 * half, Cholesky.of(updated).inverse()), within(1e-9));
        Marginal drawn =
                QuantileMarginal.ofDraws(posterior.draws(8000, "precision").get("precision")[1]);
        Marginal exact = posterior.of(precision).marginal(0, 1);
        assertThat(drawn.mean()).isCloseTo(exact.mean(), within(0.05 * exact.sd()));
        assertThat(drawn.sd()).isCloseTo(exact.sd(), withinPercentage(5));
    }

    @ParameterizedTest
    @ValueSource(doubles = {1.2, -1, -9})
    void aRectifiedGaussianMeanEvenFarInItsTail(double y) {
        Model model = new Model();
        Real mean = model.variable("mean", rectifiedGaussian(Real.of(0), Real.of(1)));
        model.observe(model.variable("y", gaussian(mean, Real.of(2))), y);
        double[] exact = Infer.integrate(x -> Math.log(2) + Infer.logNormal(x, 0, 1) + Infer.logNormal(y, x, 2), 0, 8);
        Infer.assertMatches(model.infer(), "mean", exact, 1e-5);
    }

    @Test
    void aVectorWithAMissingEntry() {
        Posterior posterior =
                Infer.bugs("x ~ dmnorm(c(1, 2), inverse(S))", "{\"x\": [3, null], \"S\": [[4, 1], [1, 2]]}");
        assertThat(posterior.logEvidence()).isCloseTo(Infer.logNormal(3, 1, 0.25), within(1e-10));
        assertThat(Infer.mean(posterior, "x", 2)).isCloseTo(2.5, within(1e-10));
        assertThat(Infer.sd(posterior, "x", 2)).isCloseTo(Math.sqrt(1.75), within(1e-10));
    }
}
