package org.missive.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.BadInputException;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Method;
import org.missive.regression.Missive;
import org.missive.regression.PredictOptions;
import org.missive.regression.Prediction;

class MissiveRegressionTest {
    private static final List<Row> ROWS = Local.rows(4000, 60, 1);

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "y ~ s(x) + s(z) + f # gaussian # 35 # 1e-6",
                "y ~ s(x) + z + (z | g) # gaussian # 3 # 1e-6",
                "y ~ z + (1 | g) + (1 | g:f) # gaussian # 2 # 1e-6",
                "hit ~ s(x) + z + f # binomial # 3 # 0.01",
                "n ~ z + (1 | g) # negbinomial # 2 # 0.01",
                "y ~ x + (1 | g); hit ~ z # gaussian,binomial # 2 # 0.05",
                "y ~ x + f; sigma ~ z # gaussian # 2 # 0.01"
            })
    void equalsTheFitOnOneMachineHoweverRowsAreDivided(String formula, String family, int partitions, double gap) {
        Fit here = Missive.fit(Local.table(ROWS), formula, FitOptions.named(family));
        MissiveRegression estimator =
                new MissiveRegression().setFormula(formula).setFamily(family);
        List<Row> sorted = ROWS.stream()
                .sorted(Comparator.comparingDouble(row -> row.getDouble(0)))
                .toList();
        Fit whole = estimator.fit(Local.frame(ROWS, 1)).fit();
        Fit divided = estimator.fit(Local.frame(sorted, partitions)).fit();

        assertThat(divided.outcome().converged()).isTrue();
        assertThat(Local.gap(divided, whole, ROWS)).isLessThan(1e-4);
        assertThat(Local.gap(divided, here, ROWS)).isLessThan(gap);
        assertThat(divided.logEvidence()).isCloseTo(here.logEvidence(), within(2 * gap));
    }

    @Test
    void findsEveryLevelGroupAndKnotOfRowsThatItNeverSees() {
        List<Row> rows = new ArrayList<>(Local.rows(6000, 2500, 2));
        rows.add(RowFactory.create(1.05, 0.0, "rare", "alone", 0.2, true, 1));
        String formula = "y ~ s(x) + z + f + (1 | g)";
        Fit here = Missive.fit(Local.table(rows), formula, FitOptions.defaults().withMethod(Method.VMP));
        Collections.reverse(rows);
        Fit fit = new MissiveRegression()
                .setFormula(formula)
                .setMethod("vmp")
                .fit(Local.frame(rows, 3))
                .fit();
        assertThat(fit.predict(Local.table(rows))).noneMatch(one -> one.newGroup() || one.extrapolated());
        assertThat(Local.gap(fit, here, rows)).isLessThan(1e-4);
        assertThat(Local.SPARK.sparkContext().getPersistentRDDs().size()).isZero();
    }

    @Test
    void dropsRowsWithNoValueOrNoWeight() {
        List<Row> rows = new ArrayList<>(ROWS);
        rows.add(RowFactory.create(null, 0.0, "f0", "g0", 1.0, true, 1));
        rows.add(RowFactory.create(0.5, 0.0, null, "g0", Double.NaN, true, 1));
        Fit here = Missive.fit(
                Local.table(rows),
                "y ~ x + f",
                FitOptions.defaults().withWeights("n").withPrior("x ~ normal(0, 0.1)"));
        Fit fit = new MissiveRegression()
                .setFormula("y ~ x + f")
                .setWeightCol("n")
                .setPriorStatements("x ~ normal(0, 0.1)")
                .fit(Local.frame(rows, 2))
                .fit();

        assertThat(fit.rowsDropped()).isEqualTo(here.rowsDropped()).isGreaterThan(2);
        assertThat(Local.gap(fit, here, rows)).isLessThan(1e-4);
        assertThat(fit.logEvidence()).isCloseTo(here.logEvidence(), within(1e-4));
    }

    @Test
    void worksInASavedPipelineAndSavesTheOrdinaryModelFile() throws IOException {
        Dataset<Row> data = Local.frame(ROWS, 2);
        Pipeline pipeline = new Pipeline().setStages(new PipelineStage[] {
            new SQLTransformer()
                    .setStatement("select *, date_add(date'2024-01-01', cast(300 * x as int)) as day from __THIS__"),
            new MissiveRegression().setFormula("y ~ s(day) + z").setSeed(7).setPredictionCol("p")
        });
        pipeline.save(folder.resolve("pipeline").toString());
        PipelineModel fitted =
                Pipeline.load(folder.resolve("pipeline").toString()).fit(data);
        ((MissiveModel) fitted.stages()[1]).setLevel(0.5);
        fitted.save(folder.resolve("fitted").toString());
        Row gap = RowFactory.create(0.5, null, "f0", "g0", 1.0, true, 1);
        List<Row> scored = PipelineModel.load(folder.resolve("fitted").toString())
                .transform(Local.frame(List.of(ROWS.get(0), gap), 1))
                .collectAsList();

        Fit fit = Fit.load(folder.resolve("fitted/stages/1_" + fitted.stages()[1].uid() + "/model.json"));
        Prediction expected = fit.predict(
                Map.of("z", ROWS.get(0).get(1), "day", LocalDate.of(2024, 1, 1).plusDays((long)
                        (300 * ROWS.get(0).getDouble(0)))),
                PredictOptions.defaults().withLevel(0.5));
        assertThat(scored.get(0).<Double>getAs("p")).isCloseTo(expected.mean(), within(1e-10));
        assertThat(scored.get(0).<Double>getAs("p_upper")).isCloseTo(expected.upper(), within(1e-10));
        assertThat(scored.get(1).<Double>getAs("p")).isNull();
    }

    /** The folders are as the first release saved them, and the figures are what its model then predicted. */
    @Test
    void opensWhatTheFirstReleaseSaved() {
        String saved = "src/test/resources/formats/1/";
        MissiveRegression estimator = MissiveRegression.load(saved + "estimator");
        assertThat(Stream.of(estimator.formula(), estimator.family(), estimator.method(), estimator.predictionCol())
                        .map(estimator::getOrDefault))
                .containsExactly("hit ~ z + f", "binomial", "vmp", "p");
        assertThat(estimator.getOrDefault(estimator.priorStatements())).containsExactly("z ~ normal(0, 2)");
        Row scored = MissiveModel.load(saved + "model")
                .transform(Local.frame(ROWS.subList(0, 1), 1))
                .first();
        assertThat(scored.<Double>getAs("p")).isCloseTo(0.604021417816, within(1e-9));
        assertThat(scored.<Double>getAs("p_upper")).isCloseTo(0.613557697983, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "y ~ s(xx)|gaussian|no column \"xx\" in the DataFrame",
                "y ~ x + ar(p=1)|gaussian|on one machine",
                "y ~ x|gausian|gaussian",
                "y ~ x + v|gaussian|its type is array",
                "y ~ x + big|gaussian|cast the column to string",
                "y ~ x + none|gaussian|0 usable rows",
                "y ~ x|poisson|the DataFrame, the row with y = "
            })
    void refusesWithPlaceAndRemedy(String formula, String family, String message) {
        Dataset<Row> data = Local.frame(ROWS, 1)
                .selectExpr("*", "array(x) as v", "9007199254740993L as big", "cast(null as double) as none");
        assertThatThrownBy(() -> new MissiveRegression()
                        .setFormula(formula)
                        .setFamily(family)
                        .fit(data))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
        assertThat(Local.SPARK.sparkContext().getPersistentRDDs().size()).isZero();
    }
}
