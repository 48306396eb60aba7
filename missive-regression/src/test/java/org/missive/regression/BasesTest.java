package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.data.Table;
import org.missive.regression.internal.basis.Wavelets;
import org.missive.regression.internal.variable.Moments;

/** The bases against identities and published figures. */
class BasesTest {
    private static final FitOptions VMP =
            FitOptions.defaults().withMethod(Method.VMP).withPriors(Priors.DIFFUSE);
    private static final Table WAVE = Simulated.noisy(200, x -> Math.sin(7 * x), 0.3, 1);

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void onEvenKnotsDifferencesOfBSplinesAreTruncatedPowers(int degree) {
        Fit differences =
                Missive.fit(WAVE, "y ~ s(x, bs='ps', degree=" + degree + ", order=" + (degree + 1) + ")", VMP);
        Fit powers = Missive.fit(WAVE, "y ~ s(x, bs='tr', knots='even', degree=" + degree + ")", VMP);
        assertThat(Simulated.fitted(differences, WAVE)).containsExactly(Simulated.fitted(powers, WAVE), within(1e-3));
    }

    @Test
    void aCyclicCurveJoinsUpAndANaturalOneEndsStraight() {
        Curve cyclic =
                Missive.fit(WAVE, "y ~ s(x, bs='cc', range=c(0, 1))", VMP).smooth("s(x)");
        for (Curve curve :
                List.of(cyclic, cyclic.derivative(), cyclic.derivative().derivative())) {
            List<Curve.Point> ends = curve.band(0.9, 1e-10, 1 - 1e-10);
            assertThat(ends.get(0).mean()).isCloseTo(ends.get(1).mean(), within(1e-4));
        }
        Curve bend = Missive.fit(WAVE, "y ~ s(x, bs='cr')", VMP)
                .smooth("s(x)")
                .derivative()
                .derivative();
        assertThat(bend.band(0.9, 1e-10).get(0).mean()).isCloseTo(0, within(1e-5));
    }

    @Test
    void aSurfaceIsTheModelsPredictionAndATensorProductHasNoUnits() {
        Table data = Simulated.mixed(150);
        Fit plate = Missive.fit(data, "y ~ s(x, z)", VMP);
        assertThat(plate.parameter("(Intercept)").mean()
                        + plate.surfaces().get(0).at(0.3, 0.6).mean())
                .isCloseTo(plate.predict(Map.of("x", 0.3, "z", 0.6)).mean(), within(1e-8));
        assertThat(Simulated.fitted(Missive.fit(data, "y ~ te(I(1000 * z), x)", VMP), data))
                .containsExactly(Simulated.fitted(Missive.fit(data, "y ~ te(x, z)", VMP), data), within(1e-3));
    }

    /** Wand and Ormerod (2011) publish 99.0%; the other digits and the wavelets' values are from R's wavethresh. */
    @Test
    void waveletsExplainThePublishedShareOfTheTestFunction() {
        Wavelets basis = new Wavelets(new double[] {0, 1}, 7);
        List<double[]> wavelets = basis.wavelets();
        assertThat(basis.at(new double[] {0}, 0).dot(wavelets.get(0))).isCloseTo(-0.031682, within(1e-6));
        assertThat(basis.at(new double[] {0.25}, 0).dot(wavelets.get(0))).isCloseTo(-1.372238, within(1e-6));
        assertThat(basis.at(new double[] {0}, 0).dot(wavelets.get(2))).isCloseTo(0.947345, within(1e-6));

        Table data = Simulated.noisy(4096, Simulated::jumpy, 0, 1);
        Fit fit = Missive.fit(data, "y ~ w(x, levels=7, range=c(0, 1), prior='normal')", VMP);
        double variance = Math.pow(Moments.of(Simulated.column(data, "y")).sd(), 2);
        assertThat(1 - Simulated.meanSquaredError(fit, data, Simulated::jumpy) / variance)
                .isCloseTo(0.990241, within(2e-5));
    }

    @Test
    void anAdaptivePenaltyBeatsAGlobalOneOnTheDopplerCurve() {
        Table data = Simulated.noisy(400, Simulated::doppler, 0.2, 1);
        FitOptions quick = FitOptions.defaults().withMethod(Method.VMP);
        double global =
                Simulated.meanSquaredError(Missive.fit(data, "y ~ s(x, k=80)", quick), data, Simulated::doppler);
        Fit adaptive = Missive.fit(data, "y ~ s(x, bs='ad', k=80)", quick);
        assertThat(Simulated.meanSquaredError(adaptive, data, Simulated::doppler))
                .isLessThan(0.75 * global);
    }

    @Test
    void anAdaptivePenaltySettlesOnAStraightLine() {
        for (long seed = 0; seed < 6; seed++) {
            Fit fit = Missive.fit(
                    Simulated.noisy(200, x -> x, 0.5, seed),
                    "y ~ s(x, bs='ad', k=24)",
                    FitOptions.defaults().withMethod(Method.VMP));
            assertThat(fit.outcome().sweeps()).isLessThan(200);
            assertThat(fit.smooth("s(x)").edf()).isLessThan(4);
        }
    }

    @Test
    void theEvidenceChoosesTheLevelsThatMadeTheData() {
        Wavelets basis = new Wavelets(new double[] {0, 1}, 3);
        double[] finest = basis.wavelets().get(5);
        Table data = Simulated.noisy(200, x -> basis.at(new double[] {x}, 0).dot(finest), 0.5, 1);
        Fit fit = Missive.fit(
                data,
                "y ~ w(x, levels='auto', range=c(0, 1))",
                FitOptions.defaults().withMethod(Method.VMP));
        assertThat(fit.formula()).contains("levels = 3");
    }
}
