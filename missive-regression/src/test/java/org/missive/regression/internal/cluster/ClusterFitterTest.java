package org.missive.regression.internal.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.missive.core.Progress;
import org.missive.core.internal.util.Workers;
import org.missive.data.Table;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Source;
import org.missive.regression.Family;
import org.missive.regression.Fit;
import org.missive.regression.Method;
import org.missive.regression.Prediction;
import org.missive.regression.Priors;
import org.missive.regression.internal.basis.DistinctValues;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.file.ModelFile;
import org.missive.regression.internal.fit.Fitter;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.prior.PriorChoice;
import org.missive.regression.internal.stream.Snapshot;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.MethodOptions;
import org.missive.regression.internal.training.ModelFormula;
import org.missive.regression.internal.training.UsableRows;
import org.missive.regression.internal.variable.Moments;
import org.missive.regression.internal.variable.Ranked;

class ClusterFitterTest {
    private static final Frame ROWS = simulate(5000);

    /** Groups g lie within h; pairs lie far apart, and c crosses them all. */
    private static Frame simulate(int rows) {
        Random random = new Random(1);
        Map<String, double[]> numbers = new LinkedHashMap<>();
        Map<String, String[]> labels = new LinkedHashMap<>();
        for (int i = 0; i < rows; i++) {
            int row = i;
            double x = random.nextDouble();
            double z = random.nextGaussian();
            int f = random.nextInt(3);
            int g = random.nextInt(1200);
            double mean = Math.sin(6 * x)
                    + 0.4 * z
                    + 0.3 * f
                    + 0.5 * Math.sin(g * g)
                    + 0.3 * Math.cos(g * g * g) * z
                    + 0.4 * Math.sin(Math.pow(g % 60, 2));
            Map<String, Double> own = new TreeMap<>(Map.of(
                    "x",
                    x,
                    "z",
                    z,
                    "y",
                    mean + 0.5 * random.nextGaussian(),
                    "hit",
                    random.nextDouble() < 1 / (1 + Math.exp(-mean)) ? 1.0 : 0,
                    "far",
                    random.nextDouble() < 1 / (1 + Math.exp(-z - 3 * Math.sin(g * g))) ? 1.0 : 0,
                    "n",
                    Math.floor(Math.exp(mean) * random.nextExponential()),
                    "w",
                    (double) random.nextInt(4),
                    "spend",
                    random.nextBoolean() ? 0 : random.nextExponential(),
                    "id",
                    g + random.nextDouble()));
            IntStream.rangeClosed(1, 6)
                    .forEach(t -> own.put("t" + t, z * t + x * Math.cos(t) + 0.1 * random.nextGaussian()));
            own.forEach((name, value) -> numbers.computeIfAbsent(name, key -> new double[rows])[row] = value);
            Map.of(
                            "f",
                            "f" + f,
                            "g",
                            "g" + g,
                            "h",
                            "h" + g % 60,
                            "c",
                            "c" + i % 7,
                            "rare",
                            own.get("hit") == 0 && i % 900 < 9 ? "yes" : "no")
                    .forEach((name, value) -> labels.computeIfAbsent(name, key -> new String[rows])[row] = value);
        }
        Table.Builder table = Table.builder();
        numbers.forEach(table::add);
        labels.forEach(table::add);
        return Frame.of(table.build());
    }

    private record Options(List<FamilyAndLink> likelihoods, FitSettings settings) {}

    private static Options settings(Family family, Method method, @Nullable String weights, String... priors) {
        return new Options(
                List.of(FamilyAndLink.of(family, null)),
                new FitSettings(
                        method,
                        null,
                        new MethodOptions(null, null, null),
                        new PriorChoice(Priors.DEFAULT, List.of(priors)),
                        weights,
                        1,
                        false,
                        Workers.SERIAL,
                        Progress.SILENT));
    }

    private static Fitted on(Machines machines, int blocks, Frame rows, String text, Options settings) {
        List<Equation> equations = ClusterFitter.equations(text);
        ModelFormula formula = ClusterFitter.formula(
                "the rows",
                rows.names(),
                equations,
                settings.likelihoods(),
                settings.settings().weights());
        return ClusterFitter.fit(
                machines.table(rows, formula.columns(), blocks, formula.usableRows()),
                equations,
                settings.likelihoods(),
                settings.settings());
    }

    /** The widest gap between two fits' means or deviations, of parameters and of some rows, in posterior deviations. */
    private static double gap(Fitted first, Fitted second) {
        Fit one = new FittedModel(first);
        Fit other = new FittedModel(second);
        assertThat(one.parameters().keySet()).isEqualTo(other.parameters().keySet());
        DoubleStream.Builder gaps = DoubleStream.builder();
        other.parameters()
                .forEach((name, wanted) -> gaps.add((one.parameter(name).mean() - wanted.mean()) / wanted.sd())
                        .add(one.parameter(name).sd() / wanted.sd() - 1));
        Frame some = ROWS.select(ROWS.names(), IntStream.range(0, 50).toArray(), Workers.SERIAL);
        Iterator<Prediction> found = one.predict(some).iterator();
        for (Prediction wanted : other.predict(some)) {
            Prediction own = found.next();
            gaps.add((own.mean() - wanted.mean()) / wanted.sd()).add(own.sd() / wanted.sd() - 1);
        }
        return gaps.build().map(Math::abs).max().orElseThrow();
    }

    /** Groups that are eliminated on the cluster differ where the mixture's points do, which follow the root alone. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "y ~ poly(x, 3) + scale(z) * f + I(x - min(x)):z + offset(w / 9); GAUSSIAN; AUTO; 1e-8",
                "y ~ s(x) + s(spend) + s(z, by=f, k=5); GAUSSIAN; VMP; 1e-3",
                "y ~ te(x, z, k=4); GAUSSIAN; VMP; 3e-3",
                "y ~ lf(t1:t6, k=5) + s(w, k=4) + (z | h); GAUSSIAN; VMP; 1e-5",
                "y ~ s(x) + z + (z | g); GAUSSIAN; AUTO; 5e-3",
                "y ~ z + (1 | h) + (1 | floor(id)) + (1 | c); GAUSSIAN; VMP; 1e-5",
                "y ~ x + s(x, g, bs=\"fs\", k=4); GAUSSIAN; VMP; 1e-4",
                "y ~ w(x, levels=3) + (1 | g); GAUSSIAN; VMP; 1e-3",
                "hit ~ s(x) + z; BINOMIAL; AUTO; 0.01",
                "n ~ z + offset(w / 9) + (1 | h); NEGBINOMIAL; VMP; 1e-5"
            })
    void equalsTheFitOnOneMachine(String formula, Family family, Method method, double gap) {
        Options settings = settings(family, method, null);
        assertAgrees(on(new Machines(), 3, ROWS, formula, settings), formula, settings, gap);
    }

    /** Rows that lack one response are still used for the other, and some blocks have none of it. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "y ~ s(x) + (1 | p | g); z ~ x + (1 | p | g) # 1e-3",
                "y ~ s(x) + (1 | g); sigma ~ z # 0.02",
                "y ~ x; w ~ s(x); sigma ~ x # 0.02",
                "y ~ lf(t1:t6, k=5); z ~ x # 1e-3"
            })
    void severalFormulasEqualTheFitOnOneMachine(String formulas, double gap) {
        double[] y = ROWS.numbers("y", "y");
        double[] gappy = ROWS.numbers("t3", "t3").clone();
        Arrays.fill(gappy, 0, 200, Double.NaN);
        Frame rows = ROWS.replacing(Map.of(
                "t3",
                new Column.Numbers(gappy),
                "w",
                new Column.Numbers(IntStream.range(0, y.length)
                        .mapToDouble(row -> 2 * row < y.length ? Double.NaN : 5 * y[row])
                        .toArray())));
        Options options = settings(Family.GAUSSIAN, Method.VMP, null);
        Fitted there = on(new Machines(), 3, rows, formulas, options);
        Fitted here = Fitter.fit(rows, ClusterFitter.equations(formulas), options.likelihoods(), options.settings());
        assertThat(gap(there, here)).isLessThan(gap);
        assertThat(there.account().logEvidence()).isCloseTo(here.account().logEvidence(), within(10 * gap));
    }

    private static void assertAgrees(Fitted there, String formula, Options settings, double gap) {
        Fitted here = Fitter.fit(ROWS, ClusterFitter.equations(formula), settings.likelihoods(), settings.settings());
        assertThat(there.account().outcome().converged()).isTrue();
        assertThat(there.account().method()).isEqualTo(here.account().method() + ", on a cluster");
        assertThat(gap(there, here)).isLessThan(gap);
        assertThat(there.account().logEvidence()).isCloseTo(here.account().logEvidence(), within(10 * gap));
        assertThat(there.account().rowsDropped()).isEqualTo(here.account().rowsDropped());
        if (settings.settings().weights() == null) {
            assertThat(there.account().warnings()).isEqualTo(here.account().warnings());
        }
    }

    @Test
    void integratesSmallGroupsByQuadratureAndMakesGoodLostExecutors() {
        Options settings = settings(Family.BINOMIAL, Method.AUTO, null);
        Machines failing = new Machines();
        failing.lifetime = 45;
        Fitted fitted = on(failing, 2, ROWS, "far ~ z + (1 | g)", settings);
        assertThat(failing.answers).hasSizeGreaterThan(failing.lifetime);
        assertThat(fitted.account().method()).contains("groups by quadrature");
        assertAgrees(fitted, "far ~ z + (1 | g)", settings, 1e-8);
    }

    @Test
    void sendsTheGroupsOnlyToNameThemAndToSaveThem() {
        Options settings = settings(Family.GAUSSIAN, Method.VMP, "w");
        Machines machines = new Machines();
        Fitted fitted = on(machines, 2, ROWS, "y ~ z + (1 | g)", settings);
        assertThat(machines.answers.stream().filter(bytes -> bytes > 600))
                .hasSize(2)
                .allMatch(bytes -> bytes > 10_000);
        assertAgrees(fitted, "y ~ z + (1 | g)", settings, 1e-5);
        byte[] saved = ModelFile.bytes(fitted);
        Fitted opened =
                ModelFile.read(new Source("the model", () -> new ByteArrayInputStream(saved), null), read -> read);
        assertThat(gap(opened, fitted)).isLessThan(1e-9);
    }

    @Test
    void findsSeparationInALevelThatFewBlocksHave() {
        Options settings = settings(Family.BINOMIAL, Method.VMP, null, "rareyes ~ normal(0, 2)");
        Fitted fitted = on(new Machines(), 9, ROWS, "hit ~ z + rare", settings);
        assertThat(fitted.account().warnings())
                .singleElement()
                .asString()
                .contains("always the same where rare is yes");
        assertAgrees(fitted, "hit ~ z + rare", settings, 1e-5);
    }

    /** The level's coefficient has only its prior on one side, so its messages swing before they settle. */
    @Test
    void aSeparatedLevelSettlesWhereItDoesOnOneMachine() {
        Options settings = settings(Family.BINOMIAL, Method.AUTO, null);
        Fitted fitted = on(new Machines(), 9, ROWS, "hit ~ z + rare", settings);
        assertThat(fitted.account().outcome().sweeps()).isLessThan(100);
        assertAgrees(fitted, "hit ~ z + rare", settings, 0.3);
    }

    @Test
    void updatesAsAStreamOnOneMachineDoes() {
        Options settings = settings(Family.GAUSSIAN, Method.VMP, null);
        Frame first = ROWS.select(ROWS.names(), IntStream.range(0, 1000).toArray(), Workers.SERIAL);
        Fitted start = on(new Machines(), 2, first, "y ~ s(x) + (1 | g)", settings);
        ClusterTable later =
                new Machines().table(ROWS, start.model().schema().names(), 3, UsableRows.of(start.model()));
        Fitted here = Snapshot.of(start).plus(ROWS, 5000, Workers.SERIAL).fitted();
        assertThat(gap(ClusterFitter.update(start, later, 5000), here)).isLessThan(1e-5);
    }

    @Property(tries = 6, seed = "1")
    void knotsAreThoseOfAllTheRowsHoweverTheyAreDivided(
            @ForAll @IntRange(min = 1, max = 9) int blocks, @ForAll long seed) {
        Random random = new Random(seed);
        double[] x = DoubleStream.generate(() -> random.nextInt(4) == 0 ? 0 : Math.rint(1e5 * random.nextExponential()))
                .limit(9000)
                .toArray();
        ClusterTable table = new Machines()
                .table(
                        Frame.of(Table.builder().add("x", x).build()),
                        List.of("x"),
                        blocks,
                        new UsableRows(List.of(List.of("x")), null));
        double[] points =
                table.points(List.of(new Expression.Name("x")), "s(x)").get(0);
        assertThat(Ranked.of(points).count()).isLessThanOrEqualTo(Histogram.MOST_POINTS);
        assertThat(new DistinctValues(table.distinct(points)).knots(17))
                .isEqualTo(new DistinctValues(Ranked.of(x)).knots(17));
        assertThat(Moments.of(points).mean()).isCloseTo(Moments.of(x).mean(), withinPercentage(1e-9));
    }
}
