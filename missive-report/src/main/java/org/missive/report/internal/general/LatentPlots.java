package org.missive.report.internal.general;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Vectors;
import org.missive.models.latent.GaussianMixture;
import org.missive.models.latent.HiddenMarkov;
import org.missive.models.latent.LatentModel;
import org.missive.models.latent.PcaClassifier;
import org.missive.models.latent.PrincipalComponents;
import org.missive.models.latent.Samples;
import org.missive.report.internal.page.Plot;
import org.missive.report.internal.page.Plots;
import org.missive.report.internal.page.Thinning;

/** Plots of some rows under a latent-variable model: those that suit its kind. */
final class LatentPlots {
    private static final int MOST_SERIES = 6;
    private static final int MOST_POINTS = 3000;
    private static final int CURVE_POINTS = 120;

    /** The distance, in standard deviations, within which 95% of a Gaussian in two dimensions lies. */
    private static final double REACH = Math.sqrt(-2 * Math.log(0.05));

    private final Samples samples;
    private final Map<String, double[]> results;

    private LatentPlots(Samples samples, Map<String, double[]> results) {
        this.samples = samples;
        this.results = results;
    }

    static List<Plot> of(LatentModel model, Samples samples, Map<String, double[]> results) {
        LatentPlots rows = new LatentPlots(samples, results);
        if (model instanceof GaussianMixture mixture) {
            return List.of(
                    samples.names().size() == 1 ? rows.density(mixture) : rows.ellipses(mixture), rows.logDensities());
        }
        if (model instanceof PrincipalComponents pca) {
            return rows.ofPca(pca);
        }
        if (model instanceof HiddenMarkov chain) {
            return rows.ofChain(chain);
        }
        if (model instanceof PcaClassifier classifier) {
            return List.of(
                    rows.firstTwoColumns("class", label -> classifier.classes().get(label - 1)));
        }
        return results.keySet().stream()
                .limit(MOST_SERIES)
                .map(name -> Plot.of(name).wide().axes("row", "").line("", rows.steps(), rows.result(name)))
                .toList();
    }

    private double[] result(String name) {
        return Objects.requireNonNull(results.get(name));
    }

    private double[] column(int index) {
        return IntStream.range(0, samples.rows())
                .mapToDouble(row -> samples.row(row)[index])
                .toArray();
    }

    private double[] steps() {
        return Plots.steps(samples.rows());
    }

    private Plot logDensities() {
        return Plots.histogram("Each row's log density", result("logDensity"))
                .axes("log density", "")
                .caption("Rows far to the left are unlike the rest.");
    }

    private Plot density(GaussianMixture mixture) {
        double[] values = column(0);
        double least = Arrays.stream(values).filter(Double::isFinite).min().orElse(0);
        double greatest = Arrays.stream(values).filter(Double::isFinite).max().orElse(0);
        double[] x = IntStream.rangeClosed(0, CURVE_POINTS)
                .mapToDouble(at -> least + (greatest - least) * at / CURVE_POINTS)
                .toArray();
        return Plots.histogram("The data and the mixture's density", values)
                .axes(samples.names().get(0), "density")
                .line(
                        "mixture",
                        x,
                        Arrays.stream(x)
                                .map(at -> Math.exp(mixture.logDensity(at)))
                                .toArray());
    }

    private Plot ellipses(GaussianMixture mixture) {
        Plot plot = firstTwoColumns("component", Integer::toString).caption("Each ellipse holds 95% of its component.");
        double[][] means = mixture.means();
        for (int k = 0; k < means.length; k++) {
            double[] mean = means[k];
            double[][] covariance = mixture.covariance(k);
            Cholesky factor =
                    Cholesky.of(new double[] {covariance[0][0], covariance[0][1], covariance[1][0], covariance[1][1]});
            List<double[]> ring = IntStream.rangeClosed(0, CURVE_POINTS)
                    .mapToDouble(at -> 2 * Math.PI * at / CURVE_POINTS)
                    .mapToObj(
                            angle -> factor.timesLower(new double[] {REACH * Math.cos(angle), REACH * Math.sin(angle)}))
                    .toList();
            plot.line(
                    Integer.toString(k + 1),
                    ring.stream().mapToDouble(point -> mean[0] + point[0]).toArray(),
                    ring.stream().mapToDouble(point -> mean[1] + point[1]).toArray());
        }
        return plot;
    }

    private List<Plot> ofPca(PrincipalComponents pca) {
        if (pca.weights().length > 1) {
            return List.of(firstTwoColumns("component", Integer::toString), logDensities());
        }
        double[] sds = DoubleStream.concat(
                        Arrays.stream(pca.loadings(0)).mapToDouble(loading -> Math.sqrt(Vectors.dot(loading, loading))),
                        DoubleStream.of(pca.noise()))
                .toArray();
        List<String> names = IntStream.rangeClosed(1, sds.length)
                .mapToObj(axis -> axis < sds.length ? "axis " + axis : "noise")
                .toList();
        List<Plot> plots = new ArrayList<>(
                List.of(Plots.bars("The standard deviation along each axis", names, sds), logDensities()));
        if (results.containsKey("score2")) {
            plots.add(
                    0,
                    Plot.of("The first two scores")
                            .axes("score 1", "score 2")
                            .points("", result("score1"), result("score2")));
        }
        return plots;
    }

    private List<Plot> ofChain(HiddenMarkov chain) {
        List<Plot> plots = new ArrayList<>();
        for (int index = 0;
                chain.symbols().isEmpty() && index < Math.min(2, samples.names().size());
                index++) {
            String name = samples.names().get(index);
            plots.add(byLabel(
                    Plot.of(name + ", by its state on the likeliest path")
                            .wide()
                            .axes("row", name),
                    steps(),
                    column(index),
                    "state",
                    label -> "state " + label));
        }
        Plot chances =
                Plot.of("Each state's probability").wide().axes("row", "").rangeY(0, 1);
        for (int state = 1; state <= Math.min(MOST_SERIES, chain.transitions().length); state++) {
            chances.line("state " + state, steps(), result("p" + state));
        }
        plots.add(chances);
        return plots;
    }

    private Plot firstTwoColumns(String label, IntFunction<String> names) {
        Plot plot = Plot.of("The first two columns, by likeliest " + label)
                .axes(samples.names().get(0), samples.names().get(1));
        return byLabel(plot, column(0), column(1), label, names);
    }

    private Plot byLabel(Plot plot, double[] x, double[] y, String label, IntFunction<String> names) {
        double[] labels = result(label);
        int[] shown = Thinning.sample(labels.length, MOST_POINTS);
        Arrays.stream(Thinning.pick(labels, shown)).distinct().sorted().forEach(value -> {
            int[] own = Arrays.stream(shown)
                    .filter(row -> labels[row] == value && !Double.isNaN(x[row] + y[row]))
                    .toArray();
            plot.points(names.apply((int) value), Thinning.pick(x, own), Thinning.pick(y, own));
        });
        return plot;
    }
}
