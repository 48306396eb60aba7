package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.data.Table;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.variable.Moments;

class WaveletsTest {
    private static final FitOptions VMP = FitOptions.defaults().withMethod(Method.VMP);
    private static final Table MIXED = Simulated.mixed(150);

    /**
     * The figures are from the algorithms of Wand and Ormerod (2011) and of Luts, Broderick and Wand (2014), written out
     * in R with dense matrices. Rows are left out so that the columns are not orthogonal.
     */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {", inclusion=0.5; -138.3803; 2.507234; 0.083274", "''; -139.3885; 2.506990; 0.083353"})
    void meanFieldIsThePublishedAlgorithm(String option, double bound, double mean, double sd) {
        double[] y = Examples.column(Examples.CARS.resolveSibling("signal.csv"), "y");
        int[] rows = IntStream.range(0, 256).filter(i -> i % 3 != 1 || i > 150).toArray();
        Table data = Table.builder()
                .add("x", Simulated.each(rows.length, i -> rows[i] / 256.0))
                .add("y", Simulated.each(rows.length, i -> y[rows[i]]))
                .build();
        Fit fit = Missive.fit(data, "y ~ w(x, levels=4, range=c(0, 1)" + option + ")", VMP.withPriors(Priors.DIFFUSE));
        assertThat(fit.logEvidence()).isCloseTo(bound, within(2e-3));
        assertThat(fit.predict(Map.of("x", 0.375)).mean()).isCloseTo(mean, within(1e-4));
        assertThat(fit.predict(Map.of("x", 0.375)).sd()).isCloseTo(sd, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            y ~ v + w(x, levels=3) + w(z, levels=3, inclusion=0.5); GAUSSIAN
            y ~ v + s(x) + w(x, g, levels=2, inclusion=0.5); GAUSSIAN
            count ~ v + w(x, levels=3) + (1 | g); POISSON
            event ~ v + w(x, levels=3); HINGE
            """)
    void theBoundNeverFalls(String formula, Family family) {
        Fit fit = Missive.fit(MIXED, formula, FitOptions.of(family).withMethod(Method.VMP));
        assertThat(fit.outcome().converged()).isTrue();
        List<Double> trace = FittedModel.of(fit).fitted().account().trace();
        for (int k = 1; k < trace.size(); k++) {
            assertThat(trace.get(k)).isGreaterThan(trace.get(k - 1) - 2e-6);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "w(z, levels=3, inclusion=0.5) + w(x, g, levels=2, inclusion=0.5)",
                "s(x, bs='ad', k=16) + (1 | g)"
            })
    void drawsAreAsWideAsPredictions(String terms) {
        Fit fit = Missive.fit(MIXED, "y ~ v + " + terms, VMP);
        Table at = Table.builder()
                .add("x", 0.3)
                .add("z", 0.5)
                .add("v", 0.0)
                .add("g", 3.0)
                .build();
        double[] draws =
                fit.draws(DrawOptions.defaults().withCount(20_000).at(at)).column("eta[1]");
        assertThat(Moments.of(draws).sd()).isCloseTo(fit.predict(at).get(0).sd(), withinPercentage(1.5));
    }

    @Test
    void gibbsSamplingAgreesOnCurvesForEachGroup() {
        String formula = "y ~ v + w(x, levels=2) + w(x, g, levels=2)";
        Fit exact = Missive.fit(
                MIXED,
                formula,
                FitOptions.defaults().withMethod(Method.GIBBS).withChains(2).withDraws(200));
        List<Prediction> fast = Missive.fit(MIXED, formula).predict(MIXED);
        List<Prediction> drawn = exact.predict(MIXED);
        for (int row = 0; row < fast.size(); row++) {
            assertThat(drawn.get(row).mean())
                    .isCloseTo(fast.get(row).mean(), within(0.4 * fast.get(row).sd()));
            assertThat(drawn.get(row).sd()).isCloseTo(fast.get(row).sd(), withinPercentage(35));
        }
    }

    @Test
    void levelsAreNotChosenWithoutEvidence() {
        FitOptions gibbs =
                FitOptions.defaults().withMethod(Method.GIBBS).withChains(1).withDraws(100);
        assertThatThrownBy(() -> Missive.fit(MIXED, "y ~ w(x, levels='auto')", gibbs))
                .hasMessageContaining("no evidence");
    }
}
