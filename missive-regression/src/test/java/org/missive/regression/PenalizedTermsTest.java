package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.data.Table;
import org.missive.regression.internal.variable.Moments;

/** What every penalized term must do, whatever its basis and prior. */
class PenalizedTermsTest {
    private static final Table DATA = Simulated.mixed(150);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            y ~ v + s(x, bs='ps', degree=2, by=f) + f; GAUSSIAN; AUTO
            count ~ v + s(x, bs='cc', range=c(0, 1)); POISSON; AUTO
            y ~ v + s(x, bs='tr') + s(z, bs='cr', fx=TRUE, k=4); STUDENT; AUTO
            event ~ v + s(x, z, k=15); BINOMIAL; VMP
            y ~ v + te(x, z, bs=c('cc', 'ps'), k=c(5, 4)) + s(g, bs='re'); GAUSSIAN; VMP
            y ~ v + s(x, bs='ad', k=16); GAUSSIAN; AUTO
            count ~ v + s(x, z, bs='ad', k=20) + (1 | g); NEGBINOMIAL; VMP
            count ~ v + w(x, levels=3) + (1 | g); POISSON; VMP
            y ~ v + w(x, levels=3, prior='gdp'); GAUSSIAN; AUTO
            y ~ v + w(x, levels=4, penalty='scad'); GAUSSIAN; AUTO
            y ~ v + s(x) + s(x, g, bs='fs', k=5); GAUSSIAN; VMP
            y ~ v + s(x) + w(x, g, levels=2, prior='neg'); GAUSSIAN; VMP
            y ~ s(x) + sparse(v + z + f + c1, prior='laplace-zero'); GAUSSIAN; VMP
            y ~ s(x) + lf(c1:c12, k=8); GAUSSIAN; AUTO
            """)
    void fitsPredictsDrawsAndIsSaved(String formula, Family family, Method method) {
        Fit fit = Missive.fit(DATA, formula, FitOptions.of(family).withMethod(method));
        assertThat(fit.outcome().converged()).isTrue();
        double[] response = Simulated.column(DATA, formula.substring(0, formula.indexOf(' ')));
        double[] errors = Vectors.along(response, -1, Simulated.fitted(fit, DATA));
        assertThat(Moments.of(errors).sd())
                .isLessThan(0.87 * Moments.of(response).sd());

        fit.save(folder.resolve("model.json"));
        Fit loaded = Fit.load(folder.resolve("model.json"));
        assertThat(loaded.toJson()).isEqualTo(fit.toJson());
        assertThat(loaded.predict(DATA)).isEqualTo(fit.predict(DATA));
        DrawOptions draws = DrawOptions.defaults().withCount(2).withGroups();
        assertThat(loaded.draws(draws)).containsExactlyElementsOf(fit.draws(draws));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            s(x, bs='zz'); give, in quotes, one of
            s(x, bs='ps', order=9); order is 9
            s(x, I(2 * x)); along a line
            te(x, z, k=c(4, 4, 4)); k has 3 values
            w(x, range=c(0.2, 1)); widen the range
            w(x, prior='horseshoe', inclusion=0.1); inclusion belongs to
            w(x, g, penalty='l1'); need a prior
            v + sparse(v); no term that is not also outside it
            sparse(v + s(x)); cannot stand inside sparse()
            lf(c12:c1); does not come before
            """)
    void nonsenseIsRefusedWithTheReason(String term, String reason) {
        assertThatThrownBy(() -> Missive.fit(DATA, "y ~ " + term))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }

    @Test
    void aNewGroupGetsThePopulationsCurveAndAWiderInterval() {
        Fit fit = Missive.fit(
                DATA,
                "y ~ v + s(x) + s(x, g, bs='fs', k=5)",
                FitOptions.defaults().withMethod(Method.VMP));
        Prediction known = fit.predict(Map.of("x", 0.6, "v", 0, "g", 3));
        Prediction fresh = fit.predict(Map.of("x", 0.6, "v", 0, "g", 99));
        assertThat(fresh.sd()).isGreaterThan(known.sd());
        assertThat(fresh.mean())
                .isEqualTo(fit.predict(Map.of("x", 0.6, "v", 0, "g", 98)).mean());
    }
}
