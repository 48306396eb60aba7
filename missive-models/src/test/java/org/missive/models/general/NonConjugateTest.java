package org.missive.models.general;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.missive.models.general.Distribution.gamma;
import static org.missive.models.general.Distribution.gaussian;

import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.internal.math.Normal;

class NonConjugateTest {
    @Test
    void aGammaShapeIsExactOnItsGrid() {
        Posterior posterior =
                Infer.bugs("a ~ dlnorm(0, 1); for (i in 1:3) { y[i] ~ dgamma(a, 2) }", "y = c(0.7, 2.2, 1.4)");
        double logs = Math.log(0.7 * 2.2 * 1.4);
        DoubleUnaryOperator density = a -> Infer.logNormal(Math.log(a), 0, 1)
                - Math.log(a)
                + 3 * (a * Math.log(2) - LogGamma.value(a))
                + (a - 1) * logs
                - 8.6;
        double[] exact = Infer.integrate(density, 0, 30);
        Infer.assertMatches(posterior, "a", exact, 1e-6);
        assertThat(Infer.integrate(density, 0, posterior.of("a").marginal().quantile(0.1))[0] - exact[0])
                .isCloseTo(Math.log(0.1), within(0.01));
    }

    @Test
    void truncationByAnUnknownRateKeepsItsNormalizer() {
        Posterior posterior =
                Infer.bugs("r ~ dgamma(2, 1); for (i in 1:3) { y[i] ~ dpois(r) T(1,) }", "y = c(1, 1, 3)");
        Infer.assertMatches(
                posterior,
                "r",
                Infer.integrate(r -> 6 * Math.log(r) - 4 * r - Math.log(6) - 3 * Math.log(-Math.expm1(-r)), 0, 20),
                2e-3);
    }

    @Test
    void aCensoredValueIsIntegratedOut() {
        Posterior posterior = Infer.bugs(
                "r ~ dgamma(2, 1); for (i in 1:3) { t[i] ~ dexp(r); late[i] ~ dinterval(t[i], 2) }",
                "t = c(0.5, 1, NA); late = c(0, 0, 1)");
        Infer.assertMatches(posterior, "r", new double[] {Math.log(6) - 4 * Math.log(4.5), 4 / 4.5, 2 / 4.5}, 0.04);
    }

    @Test
    void integratingAPrecisionGivesStudentsT() {
        String text = "tau ~ dgamma(3, 2); mu ~ dnorm(0, tau); for (i in 1:4) { y[i] ~ dnorm(mu, tau) }";
        double rate = 2 + 0.5 * (30 - 100 / 5.0);
        double evidence = LogGamma.value(5)
                - LogGamma.value(3)
                + 3 * Math.log(2)
                - 5 * Math.log(rate)
                - 0.5 * Math.log(5)
                - 2 * Math.log(2 * Math.PI);
        Infer.assertMatches(
                Infer.bugs(text, "y = 1:4"), "mu", new double[] {evidence, 2, Math.sqrt(rate / (4 * 5))}, 0.01);
        assertThat(Infer.bugs(text, "y = 1:4", Infer.MEAN_FIELD).logEvidence()).isBetween(evidence - 0.2, evidence);
    }

    @Test
    void oneProbitRowIsExactUnderEpAndAtItsModeUnderLaplace() {
        String text = "x ~ dnorm(0.5, 0.25); y ~ dbern(phi(x))";
        DoubleUnaryOperator density = x -> Infer.logNormal(x, 0.5, 0.25) + Normal.logCdf(-x);
        double[] exact = Infer.integrate(density, -15, 10);
        Infer.assertMatches(Infer.bugs(text, "y = 0", Infer.MEAN_FIELD.withRule("y", FactorRule.EP)), "x", exact, 1e-6);
        Posterior variational = Infer.bugs(text, "y = 0");
        assertThat(variational.isBound()).isTrue();
        assertThat(variational.objective()).isBetween(exact[0] - 0.05, exact[0]);
        Posterior laplace = Infer.bugs(text, "y = 0", Infer.MEAN_FIELD.withRule("y", FactorRule.LAPLACE));
        double mode = Infer.mean(laplace, "x");
        assertThat(density.applyAsDouble(mode + 1e-4) - density.applyAsDouble(mode - 1e-4))
                .isCloseTo(0, within(1e-8));
        assertThat(laplace.objective())
                .isCloseTo(
                        density.applyAsDouble(mode) + Math.log(Math.sqrt(2 * Math.PI) * Infer.sd(laplace, "x")),
                        within(1e-6));
    }

    @Test
    void epAppliesToAnyLikelihoodOfOnePredictor() {
        Posterior posterior = Infer.bugs(
                "x ~ dnorm(0, 1); y ~ dlogis(x, 2)", "y = 1.5", Infer.MEAN_FIELD.withRule("y", FactorRule.EP));
        Infer.assertMatches(
                posterior,
                "x",
                Infer.integrate(x -> Infer.logNormal(x, 0, 1) + Math.log(0.5 / Math.pow(Math.cosh(1.5 - x), 2)), -8, 8),
                5e-3);
    }

    @Test
    void emFindsTheMarginalLikelihoodsTopAndMixesWithOtherRules() {
        String text =
                "tau ~ dunif(0, 100); m ~ dnorm(0, 1e-12); for (i in 1:4) { x[i] ~ dnorm(m, tau); y[i] ~ dnorm(x[i], 1) }; w ~ dnorm(0.5, 0.25); b ~ dbern(phi(w))";
        InferOptions options = Infer.MEAN_FIELD
                .withRule("tau", FactorRule.EM)
                .withRule("m", FactorRule.EM)
                .withRule("b", FactorRule.EP);
        Posterior posterior = Infer.bugs(text, "y = c(-2, 0, 2, 4); b = 1", options);
        assertThat(Infer.mean(posterior, "m")).isCloseTo(1, within(1e-6));
        assertThat(Infer.mean(posterior, "tau")).isCloseTo(0.25, within(1e-4));
        assertThat(Infer.sd(posterior, "m")).isZero();
        double likelihood = DoubleStream.of(-2, 0, 2, 4)
                .map(y -> Infer.logNormal(y, 1, 0.2))
                .sum();
        assertThat(posterior.objective())
                .isCloseTo(
                        likelihood - Math.log(100) + Infer.logNormal(1, 0, 1e-12) + Normal.logCdf(0.5 / Math.sqrt(5)),
                        within(1e-6));
        assertThat(posterior.isBound()).isFalse();
    }

    /** The means and sds are from 60,000 iterations of JAGS 4.3.1. */
    @Test
    void aContinuousChangePointMayPickASlope() {
        Posterior posterior = Infer.bugs("""
                for (i in 1:12) { side[i] <- 1 + step(i - k); y[i] ~ dnorm(top + slope[side[i]] * (i - k), tau) }
                for (j in 1:2) { slope[j] ~ dnorm(0, 1e-6) }
                top ~ dnorm(0, 1e-6); k ~ dunif(2, 11); tau ~ dgamma(0.001, 0.001)
                """, "y = c(1, 2.1, 2.9, 4, 5.1, 6, 5.4, 5.1, 4.4, 4, 3.6, 2.9)");
        assertThat(Infer.mean(posterior, "k")).isCloseTo(5.959, within(0.25 * 0.0915));
        assertThat(Infer.mean(posterior, "slope", 2)).isCloseTo(-0.502, within(0.25 * 0.0235));
        assertThat(posterior.summary()).containsPattern("side\\[1] +1 +0 +1 +1\n");
    }

    @Test
    void aLogLinkSurvivesHugeCounts() {
        Posterior posterior =
                Infer.bugs("a ~ dnorm(0, 1e-6); for (i in 1:2) { y[i] ~ dpois(exp(a)) }", "y = c(1000000, 1002000)");
        assertThat(posterior.outcome().converged()).isTrue();
        assertThat(Infer.mean(posterior, "a")).isCloseTo(Math.log(1_001_000), within(1e-5));
        assertThat(Infer.sd(posterior, "a")).isCloseTo(1 / Math.sqrt(2_002_000), withinPercentage(0.5));
    }

    @Test
    void aLikelihoodGivenAsAFunctionMatchesTheSameOneByName() {
        Model model = new Model();
        Plate rows = model.plate("row", 3);
        Real slope = model.variable("slope", gaussian(0, 1));
        Real x = model.data("x", new double[] {1, 2, 3}, rows);
        model.likelihood("fit", at -> Infer.logNormal(at[0], at[1], 2), x.times(0.5), slope.times(x));
        Posterior named =
                Infer.bugs("slope ~ dnorm(0, 1); for (i in 1:3) { y[i] ~ dnorm(slope * i, 2) }", "y = c(0.5, 1, 1.5)");
        Infer.assertMatches(
                model.infer(),
                "slope",
                new double[] {named.logEvidence(), Infer.mean(named, "slope"), Infer.sd(named, "slope")},
                1e-6);
    }

    @Test
    void importanceSamplingApproachesTheConjugateAnswer() {
        double[] y = {3, -1, 2.5, -2};
        Function<Boolean, Posterior> infer = sampled -> {
            Model model = new Model();
            Plate rows = model.plate("row", 2);
            Plate axes = model.plate("axis", 2);
            Real x = model.variable(
                    "x", gaussian(model.variable("centre", gaussian(0, 0.1), axes), Real.of(0.5)), rows, axes);
            if (sampled) {
                model.sampled(
                        "y",
                        x.along(axes),
                        2048,
                        (row, at) ->
                                Infer.logNormal(y[2 * row], at[0], 50) + Infer.logNormal(y[2 * row + 1], at[1], 50));
            } else {
                model.observe(model.variable("y", gaussian(x, Real.of(50)), rows, axes), y);
            }
            return model.infer(InferOptions.defaults().withFactorized(true));
        };
        Posterior sampled = infer.apply(true);
        Posterior exact = infer.apply(false);
        assertThat(sampled.outcome().converged()).isTrue();
        assertThat(sampled.objective()).isCloseTo(exact.objective(), within(0.01));
        assertThat(sampled.of("centre").means())
                .containsExactly(exact.of("centre").means(), within(0.003));
        assertThat(sampled.of("x").sds()).containsExactly(exact.of("x").sds(), within(0.003));
    }

    /** A Gaussian, from the means of its precision, of that one's logarithm, and of the squared residual. */
    private record Homemade(double flaw) implements UserFragment {
        @Override
        public double term(double[] means) {
            return 0.5 * (means[1] - Math.log(2 * Math.PI) - means[0] * means[2]);
        }

        @Override
        public void messages(double[] means, double[] gradient) {
            gradient[0] = -0.5 * means[2];
            gradient[1] = 0.5;
            gradient[2] = -0.5 * means[0] * flaw;
        }
    }

    @Test
    void aUsersFragmentMatchesTheBuiltInOneAndItsContractIsChecked() {
        Model model = new Model();
        Real mu = model.variable("mu", gaussian(0, 0.1));
        Real tau = model.variable("tau", gamma(2, 1));
        model.fragment(
                "y",
                new Homemade(1),
                tau,
                tau.log(),
                model.data("values", new double[] {1, 2, 4}, model.plate("row", 3))
                        .minus(mu)
                        .pow(2));
        Posterior named = Infer.bugs(
                "mu ~ dnorm(0, 0.1); tau ~ dgamma(2, 1); for (i in 1:3) { y[i] ~ dnorm(mu, tau) }",
                "y = c(1, 2, 4)",
                Infer.MEAN_FIELD);
        Infer.assertMatches(
                model.infer(Infer.MEAN_FIELD),
                "tau",
                new double[] {named.objective(), Infer.mean(named, "tau"), Infer.sd(named, "tau")},
                1e-5);
        new Homemade(1).checkMessages(2, 0.3, 5);
        assertThatThrownBy(() -> new Homemade(1.001).checkMessages(2, 0.3, 5)).hasMessageContaining("message 2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"logit", "probit", "cloglog", "negbinomial"})
    void linksThatAreDeclaredInJavaMatchQuadrature(String kind) {
        Model model = new Model();
        Real x = model.variable("x", Distribution.gaussian(0, 4));
        Distribution<Real> law = switch (kind) {
            case "logit" -> Distribution.bernoulli(x.inverseLogit());
            case "probit" -> Distribution.bernoulli(x.inverseProbit());
            case "cloglog" -> Distribution.bernoulli(x.inverseCloglog());
            default -> Distribution.negativeBinomial(x.exp(), Real.of(2));
        };
        DoubleUnaryOperator chanceOfOne = switch (kind) {
            case "logit" -> at -> 1 / (1 + Math.exp(-at));
            case "probit" -> Normal::cdf;
            case "cloglog" -> at -> -Math.expm1(-Math.exp(at));
            default -> at -> 8 * Math.exp(at) / Math.pow(2 + Math.exp(at), 3);
        };
        model.observe(model.variable("y", law), 1);
        Real twice = model.define("twice", x.times(2));
        Posterior posterior = model.infer();
        double[] exact =
                Infer.integrate(at -> Infer.logNormal(at, 0, 4) + Math.log(chanceOfOne.applyAsDouble(at)), -5, 5);
        Infer.assertMatches(posterior, "x", exact, 0.01);
        assertThat(posterior.of(twice).marginal().mean()).isCloseTo(2 * exact[1], within(0.05));
    }
}
