package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.data.Table;

/** What users of other packages report going wrong at predict. */
class PredictSituationsTest {
    private static final Fit CARS = Missive.fit(
            Examples.CARS, "Price ~ Origin * scale(Weight) + poly(Passengers, 2) + s(Horsepower) + (1 | Type)");
    private static final Map<String, Object> CAR =
            Map.of("Origin", "USA", "Weight", 3000, "Passengers", 5, "Horsepower", 150, "Type", "Van");

    private static Map<String, Object> car(String column, Object value) {
        Map<String, Object> row = new HashMap<>(CAR);
        row.put(column, value);
        return row;
    }

    @Test
    void aNewGroupGetsThePopulationMeanAndTheVarianceBetweenGroups() {
        Fit fit = Missive.fit(Examples.SLEEP, "Reaction ~ Days + (1 | Subject)");
        Prediction population =
                fit.predict(Map.of("Days", 4), PredictOptions.defaults().forPopulation());
        Prediction newcomer = fit.predict(Map.of("Days", 4, "Subject", "new"));
        Marginal between = fit.parameter("sd((Intercept)|Subject)");
        assertThat(newcomer.newGroup()).isTrue();
        assertThat(newcomer.mean()).isCloseTo(population.mean(), within(1e-9));
        assertThat(Math.pow(newcomer.sd(), 2) - Math.pow(population.sd(), 2))
                .isCloseTo(Math.pow(between.mean(), 2) + Math.pow(between.sd(), 2), withinPercentage(3));
    }

    @Test
    void aNewLevelOfAFixedFactorIsNamedWithTheKnownOnes() {
        assertThatThrownBy(() -> CARS.predict(car("Origin", "Mars")))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll("Origin", "\"Mars\"", "non-USA, USA");
    }

    @Test
    void everySingleRowScoresAsItDoesInABatch() throws IOException {
        List<String> lines = Files.readAllLines(Examples.CARS);
        List<Prediction> batch = CARS.predict(Table.read(Examples.CARS));
        for (int row = 0; row < batch.size(); row++) {
            assertThat(CARS.predict(Examples.table(lines.get(0) + "\n" + lines.get(row + 1))))
                    .containsExactly(batch.get(row));
        }
    }

    @Test
    void rowsWithMissingValuesKeepTheirPlace() {
        List<Prediction> predictions = CARS.predict(Examples.table("""
                Origin,Weight,Passengers,Horsepower,Type
                USA,NA,5,150,Van
                USA,3000,5,150,Van
                ,,,,
                USA,3000,5,150,
                USA,2000,5,150,Van
                """));
        assertThat(predictions)
                .extracting(Prediction::mean)
                .containsExactly(
                        Double.NaN,
                        CARS.predict(CAR).mean(),
                        Double.NaN,
                        Double.NaN,
                        CARS.predict(car("Weight", 2000)).mean());
        assertThat(CARS.predict(car("Origin", null)).mean()).isNaN();
    }

    @ParameterizedTest
    @CsvSource({"Horsepower,300,100", "Weight,4105,1000"})
    void beyondTheDataThePredictionGoesOnAsALineAndIsFlagged(String column, double greatest, double step) {
        List<Prediction> path = IntStream.range(0, 3)
                .mapToObj(k -> CARS.predict(car(column, greatest + k * step)))
                .toList();
        assertThat(path).extracting(Prediction::extrapolated).containsExactly(false, true, true);
        assertThat(path.get(1).mean())
                .isCloseTo(0.5 * (path.get(0).mean() + path.get(2).mean()), within(1e-8));
        assertThat(path).extracting(Prediction::sd).isSorted();
    }
}
