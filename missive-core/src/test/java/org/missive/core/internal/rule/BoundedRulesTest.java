package org.missive.core.internal.rule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Logit;
import org.missive.core.internal.density.NegativeBinomial;
import org.missive.core.internal.density.Poisson;
import org.missive.core.internal.density.Probit;
import org.missive.core.internal.density.Row;

class BoundedRulesTest {
    static Stream<Arguments> rules() {
        return Stream.of(
                Arguments.of(new GaussianVariational(), new Logit()),
                Arguments.of(new GaussianVariational(), new Poisson()),
                Arguments.of(new PolyaGamma(), new Logit()),
                Arguments.of(new PolyaGamma(), new NegativeBinomial(2.5)),
                Arguments.of(new AlbertChib(), new Probit()));
    }

    @ParameterizedTest
    @MethodSource("rules")
    void theMessageIsTheGradientOfTheObjective(RowRule rule, Density density) {
        Row row = apply(rule, density, 0.4, 0.6);
        double inMean = apply(rule, density, 0.4001, 0.6).value - apply(rule, density, 0.3999, 0.6).value;
        double inVariance = apply(rule, density, 0.4, 0.6001).value - apply(rule, density, 0.4, 0.5999).value;
        assertThat(row.slope).isCloseTo(inMean / 2e-4, within(1e-5));
        assertThat(row.precision).isCloseTo(-2 * inVariance / 2e-4, within(1e-5));
    }

    @ParameterizedTest
    @MethodSource("rules")
    void theObjectiveBoundsTheExpectedLogDensityAndIsTightAtAPoint(RowRule rule, Density density) {
        RowRule exact = new GaussianVariational();
        assertThat(apply(rule, density, -1, 2).value).isLessThanOrEqualTo(apply(exact, density, -1, 2).value);
        assertThat(apply(rule, density, -1, 0).value).isCloseTo(apply(exact, density, -1, 0).value, within(1e-12));
    }

    private static Row apply(RowRule rule, Density density, double mean, double variance) {
        Row row = new Row();
        row.response = 1;
        row.trials = 3;
        row.weight = 2;
        row.mean = mean;
        row.variance = variance;
        rule.apply(density, row);
        return row;
    }
}
