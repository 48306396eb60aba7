package org.missive.models.general;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.missive.models.general.Distribution.categorical;
import static org.missive.models.general.Distribution.gamma;
import static org.missive.models.general.Distribution.gaussian;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Randomness;
import org.missive.models.internal.latent.Gaussians;
import org.missive.models.internal.latent.Runs;
import org.missive.models.internal.solve.SolvedPosterior;

class GaussianStructureTest {
    @Property(tries = 6, seed = "1")
    void aRandomWalkIsJoinedIntoOneExactNode(@ForAll @IntRange(min = 2, max = 70) int steps, @ForAll long seed) {
        double[] y = new Randomness(seed).normals(steps);
        Model model = new Model();
        Plate time = model.plate("time", steps);
        Real shift = model.variable("shift", gaussian(0, 0.5));
        Real x = model.chain("x", time, gaussian(0, 1), before -> gaussian(before, Real.of(1)));
        model.observe(model.variable("y", gaussian(x.plus(shift), Real.of(4)), time), y);
        double[] walk = IntStream.range(0, steps * steps)
                .mapToDouble(at -> 1 + Math.min(at / steps, at % steps))
                .toArray();
        double[] covariance =
                Vectors.along(Vectors.along(walk, 0.25, Matrices.identity(steps)), 1, Vectors.filled(steps * steps, 2));
        double[] smoothed = Matrices.apply(walk, Cholesky.of(covariance).solve(y));
        Posterior joint = model.infer();
        assertThat(joint.logEvidence()).isCloseTo(Infer.logNormal(y, covariance), within(1e-8));
        assertThat(joint.of(x).means()).containsExactly(smoothed, within(1e-8));
        Posterior factorized = model.infer(InferOptions.defaults().withFactorized(true));
        assertThat(factorized.of(x).means()).containsExactly(smoothed, within(1e-8));
        assertThat(factorized.of(x).marginal(0).sd()).isCloseTo(1 / Math.sqrt(6), within(1e-10));
        assertThat(model.infer(InferOptions.defaults().withRule("y", FactorRule.VMP))
                        .objective())
                .isBetween(factorized.objective(), joint.objective());
    }

    @Test
    void crossedEffectsInOverlappingPlatesAreExact() {
        double[] y = new Randomness(1).normals(20);
        Model model = new Model();
        Plate rows = model.plate("row", 4);
        Plate columns = model.plate("column", 5);
        Real sum = model.variable("a", gaussian(0, 1), rows).plus(model.variable("b", gaussian(0, 0.5), columns));
        model.observe(model.variable("y", gaussian(sum, Real.of(1)), rows, columns), y);
        double[] covariance = IntStream.range(0, 400)
                .mapToDouble(at -> (at / 20 == at % 20 ? 1 : 0)
                        + (at / 100 == at % 20 / 5 ? 1 : 0)
                        + (at / 20 % 5 == at % 5 ? 2 : 0))
                .toArray();
        assertThat(model.infer().logEvidence()).isCloseTo(Infer.logNormal(y, covariance), within(1e-9));
    }

    @Test
    void vectorsAreJoinedAndMultiplied() {
        Model model = new Model();
        Plate one = model.plate("one", 1);
        Plate two = model.plate("two", 2);
        Plate three = model.plate("three", 3);
        Vector pair =
                model.variable("pair", gaussian(Vector.of(two, 1.0, 2.0), Matrix.diagonal(Vector.of(two, 1.0, 4.0))));
        Vector turned = Matrix.of(two, new double[][] {{1, 2}, {0, 1}}).times(pair);
        Vector all = Vector.concatenate(three, turned, Vector.of(one, model.variable("single", gaussian(3, 1))));
        model.observe(model.variable("y", gaussian(all.dot(Vector.of(three, 1.0, -1.0, 2.0)), Real.of(1))), 5);
        assertThat(model.infer().logEvidence())
                .isCloseTo(Infer.logNormal(5, 1 + 2 + 6, 1 / (1 + 0.25 + 4 + 1)), within(1e-10));
    }

    @Test
    void aForecastKeepsTheSpreadOfAllItsSteps() {
        Posterior posterior = Infer.bugs(
                "x[1] ~ dnorm(0, 1); y ~ dnorm(x[1], 1); for (t in 2:9) { x[t] ~ dnorm(x[t - 1], 1) }", "y = 2");
        assertThat(posterior.logEvidence()).isCloseTo(Infer.logNormal(2, 0, 0.5), within(1e-12));
        assertThat(Infer.sd(posterior, "x", 9)).isCloseTo(Math.sqrt(8.5), withinPercentage(4));
    }

    /** Each branch is conjugate, so the gate gives the exact odds, which a plain mixture's bound falls short of. */
    @Test
    void variablesInBranchesGiveExactBayesFactors() {
        Model model = new Model();
        Plate rivals = model.plate("rival", 2);
        Category pick = model.variable("pick", categorical(Vector.of(rivals, 0.3, 0.7)));
        Real mean = model.inBranch(
                "mean", pick, gaussian(Real.of(0), model.data("prior", new double[] {4, 0.1}, rivals)), rivals);
        Real rate =
                model.inBranch("rate", pick, gamma(Real.of(1), rivals.index().plus(1)), rivals);
        model.observe(model.variable("y", gaussian(mean.at(pick), Real.of(1))), 1.5);
        model.observe(model.variable("wait", Distribution.exponential(rate.at(pick))), 0.5);
        double first = 0.3 * Math.exp(Infer.logNormal(1.5, 0, 1 / 1.25)) / (1.5 * 1.5);
        double second = 0.7 * Math.exp(Infer.logNormal(1.5, 0, 1 / 11.0)) * 2 / (2.5 * 2.5);
        Posterior posterior = model.infer();
        assertThat(posterior.logEvidence()).isCloseTo(Math.log(first + second), within(1e-9));
        assertThat(posterior.of(pick).probability(0)).isCloseTo(first / (first + second), within(1e-9));
        assertThat(posterior.of(mean).means()).containsExactly(new double[] {1.5 / 5, 1.5 / 1.1}, within(1e-9));
        assertThat(posterior.of(rate).means()).containsExactly(new double[] {2 / 1.5, 2 / 2.5}, within(1e-9));
    }

    /** A deterministic node between the parameters and the data hides the pattern, so the rows are unrolled one by one. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "for (j in 1:2) { y[i, j] ~ dnorm(MEAN, tau[z[i], j]); m[i, j] <- mu[z[i], j] }|mu[z[i], j]|m[i, j]",
                "y[i, ] ~ dmnorm(MEAN, P[z[i], , ]); m[i, 1:2] <- mu[z[i], ]|mu[z[i], ]|m[i, ]",
                "for (j in 1:2) { gaps[i, j] ~ dnorm(MEAN, tau[z[i], j]); m[i, j] <- inprod(w[j, ], x[i, ]) + mu[z[i], j] }|inprod(w[j, ], x[i, ]) + mu[z[i], j]|m[i, j]"
            })
    void tablesOfGaussiansGiveTheSameSweepsWhetherOrNotTheyAreRecognized(String forms) {
        String[] parts = forms.split("\\|");
        String text =
                "model { for (k in 1:2) { P[k, 1:2, 1:2] ~ dwish(R, 3); for (j in 1:2) { mu[k, j] ~ dnorm(0, 0.1); "
                        + "tau[k, j] ~ dgamma(2, 1); w[k, j] ~ dnorm(0, 1) } } "
                        + "for (i in 1:20) { z[i] ~ dcat(c(1, 1)); for (l in 1:2) { x[i, l] ~ dnorm(0, 1) }; "
                        + parts[0] + " } }";
        Randomness random = new Randomness(3);
        double[] y = random.normals(40);
        double[] gaps = IntStream.range(0, 40)
                .mapToDouble(at -> at % 7 == 3 ? Double.NaN : y[at])
                .toArray();
        BugsData data =
                BugsData.empty().with("y", y, 20, 2).with("gaps", gaps, 20, 2).with("R", Matrices.identity(2), 2, 2);
        InferOptions options = Infer.MEAN_FIELD
                .withMostSweeps(6)
                .withStart("mu", 1, 1, -1, -1)
                .withStart("w", 1, 0.5, -0.3, 1)
                .withStart("x", random.normals(40));
        Posterior quick = BugsModel.parse(text.replace("MEAN", parts[1])).infer(data, options);
        Posterior plain = BugsModel.parse(text.replace("MEAN", parts[2])).infer(data, options);
        assertThat(SolvedPosterior.of(quick)
                        .summaries()
                        .solution()
                        .compiled()
                        .unrolled()
                        .mixtureRows())
                .hasSize(1);
        assertThat(SolvedPosterior.of(plain)
                        .summaries()
                        .solution()
                        .compiled()
                        .unrolled()
                        .mixtureRows())
                .isEmpty();
        assertThat(quick.objective()).isCloseTo(plain.objective(), within(1e-9));
        assertThat(quick.of("mu").means()).containsExactly(plain.of("mu").means(), within(1e-9));
    }

    /** With every parameter known, each row is a mixture of two Gaussians in its observed cells. */
    @Test
    void aMixtureOfVectorsWithMissingCellsIsExact() {
        String text = "for (i in 1:8) { z[i] ~ dcat(w[]); y[i, 1:3] ~ dmnorm(m[z[i], ], P[z[i], , ]) }";
        double[][] means = {{0, 0, 0}, {1, 2, -1}};
        double[][] precisions = {{2, 1, 0, 1, 2, 0.5, 0, 0.5, 1}, {1, -0.5, 0.2, -0.5, 3, 1, 0.2, 1, 2}};
        double[] y = new Randomness(3).normals(24);
        IntStream.of(0, 4, 5, 9, 10, 11, 14, 15, 17).forEach(at -> y[at] = Double.NaN);
        Posterior posterior = BugsModel.parse("model {" + text + "}")
                .infer(BugsData.empty()
                        .with("w", new double[] {0.4, 0.6})
                        .with("m", Runs.flat(means), 2, 3)
                        .with("P", Runs.flat(precisions), 2, 3, 3)
                        .with("y", y, 8, 3));

        Gaussians exact = new Gaussians(
                new double[] {0.4, 0.6},
                means,
                Stream.of(precisions).map(one -> Cholesky.of(one).inverse()).toArray(double[][]::new));
        double[][] rows = Runs.split(y, 8);
        assertThat(posterior.logEvidence())
                .isCloseTo(
                        Stream.of(rows)
                                .map(exact::logDensities)
                                .mapToDouble(Logistic::logSumExp)
                                .sum(),
                        within(1e-9));
        assertThat(posterior.of("z").probability(1, 2))
                .isCloseTo(Logistic.normalize(exact.logDensities(rows[1]))[0], within(1e-9));
        for (int cell : new int[] {0, 4, 5, 10}) {
            assertThat(Infer.mean(posterior, "y", cell / 3 + 1, cell % 3 + 1))
                    .isCloseTo(exact.completed(rows[cell / 3])[cell % 3], within(0.06));
        }
    }
}
