package org.missive.report.internal.regression;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.missive.data.Table;
import org.missive.regression.FitOptions;
import org.missive.regression.Method;
import org.missive.regression.Missive;
import org.missive.report.Report;

class TermPlotsTest {
    private static final Table CARS = Table.read(Path.of("../examples/cars93.csv"));

    private static String page(String formula) {
        return Report.of(Missive.fit(CARS, formula, FitOptions.defaults().withMethod(Method.VMP)))
                .html();
    }

    @Test
    void sparseCoefficientsAreDrawnTogetherAndHaveNoDensities() {
        assertThat(page("Price ~ Origin + sparse(Weight + Horsepower, prior='laplace-zero')"))
                .contains("<h3>sparse(Weight + Horsepower)<", ": not zero<", "<h3>OriginUSA<")
                .doesNotContain("<h3>Weight<");
        assertThat(page("Price ~ sparse(Weight + Horsepower, penalty='l1')"))
                .contains("ignore the selection")
                .doesNotContain(": not zero<");
    }

    @Test
    void eachLevelIsContrastedWithTheFirst() {
        assertThat(page("Price ~ Origin + s(Weight, by=Origin, k=5)"))
                .contains("<h3>s(Weight):OriginUSA - s(Weight):Originnon-USA<");
    }
}
