package org.missive.report.internal.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;
import org.missive.regression.Check;
import org.missive.regression.Family;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Method;
import org.missive.regression.Missive;
import org.missive.report.Report;

class StructurePlotsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            y ~ s(x); sigma ~ s(x) # GAUSSIAN # y along x # effect on log sigma
            y ~ s(x, g, bs="fs", k=5) + (1 | p | g); z ~ x + (x | p | g) # GAUSSIAN # Correlations between the effects of g # Trajectories of z
            y ~ x + ar(); sigma ~ x # GAUSSIAN # Partial autocorrelation of the residuals of y # sigma along x
            y ~ lf(x:w, k=5, npc=2) # GAUSSIAN # place along x:w # residuals of y
            I(y > 0) ~ x + z # HINGE # Classes by x and z # called TRUE
            I(y > 0) ~ x + ar() # BINOMIAL # Partial autocorrelation of the residuals # working correlation
            y ~ mi(z) # GAUSSIAN # Missing values # z[1]
            y ~ x + ar(p=2) # GAUSSIAN # Autocorrelation of the errors of y # ar[2]
            I(y > 0) ~ s(x) + z # HINGE # along z # decision value
            """)
    void eachModelHasItsPlot(String formulas, Family family, String one, String other) {
        Randomness random = new Randomness(1);
        double[] x = random.normals(120);
        double[] z = random.normals(120);
        z[0] = Double.NaN;
        Table data = Table.builder()
                .add("x", x)
                .add("z", z)
                .add("v", random.normals(120))
                .add("w", Vectors.along(x, 1, random.normals(120)))
                .add("y", Vectors.along(x, 1, random.normals(120)))
                .add("g", IntStream.range(0, 120).map(row -> row % 6).toArray())
                .build();
        Method method = family == Family.BINOMIAL ? Method.AUTO : Method.VMP;
        Fit fit = Missive.fit(data, formulas, FitOptions.of(family).withMethod(method));

        assertThat(Report.of(fit, data).html()).contains(one, other);
        String withoutRows = Report.of(fit).html();
        assertThat(withoutRows).contains("Parameters");
        Throwable refusal = catchThrowable(() -> Check.of(fit, data));
        assertThat(withoutRows.contains("missive check"))
                .as("check is offered where it works: " + refusal)
                .isEqualTo(refusal == null);
    }

    /** A first-order autoregression's partial autocorrelations are its coefficient and then zeros, however it is cut up. */
    @Test
    void shortSeriesShowTheOrderOfTheirErrors() {
        double[] errors = new Randomness(2).normals(8000);
        IntStream.range(1, errors.length).forEach(t -> errors[t] += 0.6 * errors[t - 1]);
        int[] previous = IntStream.range(0, errors.length)
                .map(t -> t % 4 == 0 ? -1 : t - 1)
                .toArray();
        List<SerialPlots.Lag> lags = SerialPlots.burg(errors, previous);
        assertThat(lags).extracting(SerialPlots.Lag::pairs).containsExactly(6000, 4000, 2000);
        assertThat(lags.stream().mapToDouble(SerialPlots.Lag::correlation).toArray())
                .containsExactly(new double[] {0.6, 0, 0}, within(0.05));
    }
}
