package org.missive.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.data.Table;

/** What the tests of joint models share. */
final class Joint {
    private Joint() {}

    static double[] each(int count, IntToDoubleFunction value) {
        return IntStream.range(0, count).mapToDouble(value).toArray();
    }

    /** Checks a marginal's mean to a share of the expected standard deviation, and its own to the same share. */
    static void assertNear(Marginal found, double mean, double sd, double share) {
        assertThat(found.mean()).isCloseTo(mean, within(share * sd));
        assertThat(found.sd()).isCloseTo(sd, within(share * sd));
    }

    static void assertHolds(Marginal marginal, double truth) {
        assertThat(truth).isBetween(marginal.quantile(0.001), marginal.quantile(0.999));
    }

    /** Checks that a saved fit summarizes, predicts and draws as it did. */
    static void assertSurvivesSaving(Fit fit, Table rows, Path folder) {
        fit.save(folder.resolve("model.json"));
        Fit loaded = Fit.load(folder.resolve("model.json"));
        assertThat(loaded.summary()).isEqualTo(fit.summary());
        assertThat(loaded.missingValues().keySet())
                .isEqualTo(fit.missingValues().keySet());
        PredictOptions last = PredictOptions.defaults()
                .forResponse(fit.responses().get(fit.responses().size() - 1));
        for (PredictOptions options : List.of(PredictOptions.defaults(), last)) {
            assertThat(uppers(loaded.predict(rows, options)))
                    .containsExactly(uppers(fit.predict(rows, options)), within(1e-6));
        }
        DrawOptions options = DrawOptions.defaults()
                .withCount(1)
                .withGroups()
                .withMissingValues()
                .at(rows);
        assertThat(loaded.draws(options).iterator().next())
                .containsExactly(fit.draws(options).iterator().next(), within(1e-5));
    }

    private static double[] uppers(List<Prediction> predictions) {
        return predictions.stream().mapToDouble(Prediction::upper).toArray();
    }

    static void assertRefused(Table data, String formulas, FitOptions options, String reason) {
        assertThatThrownBy(() -> Missive.fit(data, formulas, options))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(reason);
    }
}
