package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.Marginal;

/** Under diffuse priors the posterior mean is the least-squares estimate. Names and values are from lm() in R 4.2.2. */
class LinearTermsTest {
    private static final FitOptions DIFFUSE = FitOptions.defaults().withPriors(Priors.DIFFUSE);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            MPG.city ~ Weight * Origin | (Intercept);Weight;OriginUSA;Weight:OriginUSA | 50.90800417;-0.00919044;-9.20194761;0.002697265
            MPG.city ~ 0 + Origin + log(Weight) | Originnon-USA;OriginUSA;log(Weight) | 213.6253757;212.7837056;-23.8204236
            log(MPG.city) ~ poly(Weight, 2) + scale(Price) | (Intercept);poly(Weight, 2)1;poly(Weight, 2)2;scale(Price) | 3.08098771;-1.78279903;0.36198917;-0.01839407
            MPG.city ~ relevel(Origin, ref="USA") | (Intercept);relevel(Origin, ref = "USA")non-USA | 20.95833333;2.90833333
            MPG.city ~ Origin/Weight | (Intercept);OriginUSA;Originnon-USA:Weight;OriginUSA:Weight | 50.90800417;-9.20194761;-0.00919044;-0.006493175
            MPG.city ~ (Weight + Price + Origin)^2 - Weight:Price | (Intercept);Weight;Price;OriginUSA;Weight:OriginUSA;Price:OriginUSA | 49.59068566;-0.008232088;-0.07325961;-8.4139083;0.002143749;0.03210825
            MPG.city ~ I(Type=='Van') + sqrt(Price) + offset(-Weight/100) | (Intercept);I(Type == "Van")TRUE;sqrt(Price) | 50.81540192;2.41351773;0.47567458
            `MPG.city` ~ Type | (Intercept);TypeLarge;TypeMidsize;TypeSmall;TypeSporty;TypeVan | 22.6875;-4.323863636;-3.142045455;7.169642857;-0.901785714;-5.6875
            """)
    void matchLeastSquares(String formula, String names, String values) {
        Fit fit = Missive.fit(Examples.CARS, formula, DIFFUSE);
        assertThat(fit.parameters().keySet()).containsExactly((names + ";sigma").split(";"));
        String[] expected = values.split(";");
        List<Marginal> found = List.copyOf(fit.parameters().values());
        for (int k = 0; k < expected.length; k++) {
            assertThat(found.get(k).mean()).isCloseTo(Double.parseDouble(expected[k]), withinPercentage(1e-4));
        }
    }

    @Test
    void gaussianWeightsAreInverseVariances() {
        Marginal slope = Missive.fit(Examples.CARS, "MPG.city ~ Weight", DIFFUSE.withWeights("Passengers"))
                .parameter("Weight");
        assertThat(slope.mean()).isCloseTo(-0.00775482516, within(1e-10));
        // The posterior is a t with 90 degrees of freedom, a little wider than the standard error.
        assertThat(slope.sd()).isCloseTo(0.000487340681 * Math.sqrt(91.0 / 88), withinPercentage(1.2));
    }

    @Test
    void aDotStandsForTheOtherColumns() {
        Fit fit = Missive.fit(Examples.SLEEP, "Reaction ~ . + (1 | Subject)");
        assertThat(fit.parameters()).containsOnlyKeys("(Intercept)", "Days", "sd((Intercept)|Subject)", "sigma");
    }

    @Test
    void aNamedPriorIsInTheDatasUnits() {
        Fit fit = Missive.fit(
                Examples.CARS,
                "MPG.city ~ Weight",
                DIFFUSE.withPrior("(Intercept) ~ normal(40, 0.001)").withPrior("sigma ~ lognormal(1, 0.001)"));
        assertThat(fit.parameter("(Intercept)").mean()).isCloseTo(40, within(1e-4));
        assertThat(fit.parameter("(Intercept)").sd()).isCloseTo(0.001, within(1e-6));
        assertThat(fit.parameter("sigma").mean()).isCloseTo(Math.E, within(1e-3));
    }
}
