package org.missive.report.internal.regression;

import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.BetaDistribution;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Section;
import org.missive.report.internal.page.Thinning;

/** The plots that check a fit against rows. */
final class ResidualPlots {
    private ResidualPlots() {}

    static void add(Section section, Residuals residuals) {
        String sample = residuals.usable() > residuals.cases().size()
                ? String.format(
                        Locale.ROOT,
                        " They are for a random %,d of the %,d rows.",
                        residuals.cases().size(),
                        residuals.usable())
                : "";
        section.prose("These are quantile residuals of " + residuals.response()
                        + (residuals.discrete() ? ", with ties broken at random" : "")
                        + ": if the model is right, they are close to standard normal, whatever its family." + sample)
                .plots(againstFitted(residuals), calibration(residuals));
        if (residuals.known().allMatch(row -> row.count() == 1)) {
            section.plots(normalQuantiles(residuals), coverage(residuals));
        } else {
            section.note(
                    "The weights are frequencies, so the rows are not a sample whose distribution could be checked.");
        }
    }

    private static Plot againstFitted(Residuals residuals) {
        Plot plot = Plot.of("Residuals against fitted values")
                .axes("fitted " + residuals.response(), "residual")
                .dots(residuals.column(Residuals.Case::fitted), residuals.column(Residuals.Case::score))
                .horizontal(0)
                .caption(
                        "Blue: means of neighbouring rows, ± 2 standard errors. A trend points to a missing term; a funnel, to changing noise.");
        return Bins.of(residuals.known().map(row -> new Bins.Item(row.fitted(), row.score(), row.count(), 1)))
                .addTo(plot, "");
    }

    private static Plot normalQuantiles(Residuals residuals) {
        double[] sorted =
                Arrays.stream(residuals.column(Residuals.Case::score)).sorted().toArray();
        int count = sorted.length;
        // Every row of the tails, where a wrong family shows, and fewer of the middle.
        int[] ranks = IntStream.range(0, count)
                .filter(i -> Math.min(i, count - 1 - i) < 100 || i % (1 + count / 200) == 0)
                .toArray();
        double[] expected = Arrays.stream(ranks)
                .mapToDouble(i -> Normal.quantile((i + 0.5) / count))
                .toArray();
        return Plot.of("Normal quantiles")
                .axes("expected", "residual")
                .band("", expected, orderStatistics(ranks, count, 0.025), orderStatistics(ranks, count, 0.975))
                .diagonal()
                .points("", expected, Thinning.pick(sorted, ranks))
                .caption(
                        "Each point should lie in the band 95% of the time. Ends that leave it point to heavier tails than the family has.");
    }

    private static double[] orderStatistics(int[] ranks, int count, double probability) {
        return Arrays.stream(ranks)
                .mapToDouble(i -> Normal.quantile(
                        BetaDistribution.of(i + 1, count - i).inverseCumulativeProbability(probability)))
                .toArray();
    }

    private static Plot calibration(Residuals residuals) {
        Plot plot = Plot.of("Calibration of the mean")
                .axes("fitted " + residuals.response(), "observed mean")
                .diagonal()
                .caption(
                        "Means of rows with similar fitted values, ± 2 standard errors. They should follow the diagonal.");
        return Bins.of(residuals
                        .known()
                        .map(row ->
                                new Bins.Item(row.fitted(), row.observed(), row.count(), row.variance() / row.count())))
                .addTo(plot, "");
    }

    private static Plot coverage(Residuals residuals) {
        double[] below = residuals.column(Residuals.Case::below);
        double[] levels = IntStream.rangeClosed(0, 20).mapToDouble(k -> 5.0 * k).toArray();
        double[] inside = Arrays.stream(levels)
                .map(level -> 100.0
                        * Arrays.stream(below)
                                .filter(p -> 200 * Math.abs(p - 0.5) <= level + 1e-9)
                                .count()
                        / below.length)
                .toArray();
        double[] error = Arrays.stream(levels)
                .map(level -> Math.sqrt(level * (100 - level) / below.length))
                .toArray();
        return Plot.of("Calibration of the spread")
                .axes("central interval, %", "rows inside, %")
                .rangeY(0, 100)
                .band("", levels, Vectors.along(levels, -2, error), Vectors.along(levels, 2, error))
                .diagonal()
                .line("", levels, inside)
                .caption(
                        "Below the band, rows vary more than the family allows. Rows that were fitted lie a little above it.");
    }
}
