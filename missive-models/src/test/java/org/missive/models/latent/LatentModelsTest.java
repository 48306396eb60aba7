package org.missive.models.latent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.math.Randomness;
import org.missive.data.Table;
import org.missive.models.general.InferOptions;
import org.missive.models.internal.latent.Runs;

class LatentModelsTest {
    private static final InferOptions OPTIONS = InferOptions.defaults();

    private static Samples rows(int count, IntFunction<double[]> row) {
        return Samples.of(IntStream.range(0, count).mapToObj(row).toArray(double[][]::new));
    }

    @ParameterizedTest
    @EnumSource(GaussianMixture.Precision.class)
    void nineOfTwentyComponentsSurviveOnAGrid(GaussianMixture.Precision form) {
        Randomness random = new Randomness(1);
        Samples grid = rows(500, i -> Vectors.along(new double[] {i % 3, i / 3 % 3}, 0.12, random.normals(2)));
        GaussianMixture mixture = GaussianMixture.fit(grid, 20, form, OPTIONS);
        assertThat(mixture.weights()).containsExactly(Vectors.filled(9, 1 / 9.0), within(0.01));
        assertThat(mixture.logDensity(1, Double.NaN))
                .isCloseTo(Math.log(1 / 3.0 / 0.12) + Normal.logDensity(0), within(0.2));
    }

    /** The clusters overlap, so filling each row under its likeliest one alone would pull them apart. */
    @Test
    void missingCellsDoNotBiasAMixture() {
        Randomness random = new Randomness(6);
        Samples samples = rows(6000, i -> {
            double shared = random.normal();
            double[] row = {shared + (i % 3 == 0 ? 3 : 0), (i % 3 == 0 ? -0.8 : 0.8) * shared + 0.6 * random.normal()};
            return Arrays.stream(row)
                    .map(cell -> random.uniform() < 0.3 ? Double.NaN : cell)
                    .toArray();
        });
        GaussianMixture mixture = GaussianMixture.fit(samples, 4, GaussianMixture.Precision.FULL, OPTIONS);
        assertThat(mixture.weights()).containsExactly(new double[] {2 / 3.0, 1 / 3.0}, within(0.03));
        assertThat(Runs.flat(mixture.means())).containsExactly(new double[] {0, 0, 3, 0}, within(0.1));
        assertThat(Runs.flat(mixture.covariance(0))).containsExactly(new double[] {1, 0.8, 0.8, 1}, within(0.1));
        assertThat(mixture.training().trace()).isSorted();
    }

    @Test
    void newRowsAreMatchedByTheNamesOfTheirColumns() {
        Table table = Table.read(Path.of("../examples/iris.csv"));
        List<String> names = List.of("Petal.Length", "Sepal.Width");
        Samples samples = Samples.of(table, names);
        GaussianMixture mixture = GaussianMixture.fit(samples, 2, GaussianMixture.Precision.DIAGONAL, OPTIONS);
        assertThat(mixture.apply(Samples.of(table, List.of("Sepal.Width", "Petal.Length"))))
                .containsExactlyEntriesOf(mixture.apply(samples));
        assertThat(mixture.apply(Samples.of(samples.row(0))).get("logDensity"))
                .containsExactly(mixture.logDensity(samples.row(0)));
        assertThatThrownBy(() -> mixture.apply(Samples.of(table, List.of("Sepal.Length", "Sepal.Width"))))
                .hasMessageContaining("fitted to: Petal.Length, Sepal.Width");
    }

    @Test
    void oldFaithfulHasTwoClusters() {
        Samples faithful = Samples.of(Table.read(Path.of("../examples/faithful.csv")), List.of("eruptions", "waiting"));
        GaussianMixture mixture = GaussianMixture.fit(faithful, 10, GaussianMixture.Precision.FULL, OPTIONS);
        assertThat(mixture.weights()).containsExactly(new double[] {175 / 272.0, 97 / 272.0}, within(0.01));
    }

    private static void assertSurvivesSaving(LatentModel model, Samples samples, Path folder) {
        model.save(folder.resolve("model.json"));
        LatentModel opened = LatentModel.load(folder.resolve("model.json"));
        assertThat(opened.apply(samples)).containsExactlyEntriesOf(model.apply(samples));
        assertThat(opened.training()).isEqualTo(model.training());
        assertThat(model.training().outcome().converged()).isTrue();
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 0.1})
    void bayesianPcaFindsThreeOfTenDimensions(double missing, @TempDir Path folder) {
        Randomness random = new Randomness(2);
        Samples samples = rows(300, i -> {
            double[] scores = random.normals(3);
            return IntStream.range(0, 10)
                    .mapToDouble(j -> random.uniform() < missing
                            ? Double.NaN
                            : 0.5 * scores[j % 3] * (j < 9 ? 1 : 0) + 0.5 * random.normal())
                    .toArray();
        });
        PrincipalComponents pca = PrincipalComponents.bayesian(samples, 9, OPTIONS);
        assertThat(pca.loadings(0)).hasNumberOfRows(3);
        assertThat(pca.noise()).isCloseTo(0.5, within(0.03));
        assertThat(pca.completed(Double.NaN, 0, 0, 1, 0, 0, 1, 0, 0, 0)[0]).isCloseTo(2 / 3.0, within(0.17));
        assertSurvivesSaving(pca, samples, folder);
        PrincipalComponents best = PrincipalComponents.probabilistic(samples, 3, OPTIONS);
        assertThat(best.training().bound() - Vectors.sum(pca.apply(samples).get("logDensity")))
                .isBetween(0.0, 5.0);
    }

    @Test
    void aMixtureOfPcaFindsTwoLinesAndAModelPerClassTellsThemApart(@TempDir Path folder) {
        Randomness random = new Randomness(3);
        Samples samples = rows(
                200,
                i -> Vectors.along(
                        i % 2 == 0 ? new double[] {random.normal(), 0, 0} : new double[] {0, random.normal(), 3},
                        0.1,
                        random.normals(3)));
        PrincipalComponents mixture = PrincipalComponents.mixture(samples, 4, 2, OPTIONS);
        assertThat(mixture.description()).isEqualTo("Mixture of 2 PCA models, of dimensions 1, 1");
        assertThat(mixture.logDensity(0, 0, 0)).isCloseTo(Math.log(50) + 3 * Normal.logDensity(0), within(0.3));
        Samples classes = Samples.ofSymbols(
                Table.builder()
                        .add("class", IntStream.range(0, 200).map(i -> i % 2).toArray())
                        .build(),
                "class");
        PcaClassifier classifier = PcaClassifier.fit(samples, classes, 1, 2, OPTIONS);
        assertThat(classifier.probabilities(1, 0, Double.NaN)[0]).isGreaterThan(0.999);
        assertSurvivesSaving(classifier, samples, folder);
    }

    @ParameterizedTest
    @ValueSource(ints = {3, 7})
    void icaRecoversKnownSources(int columns, @TempDir Path folder) {
        Randomness random = new Randomness(4);
        double[] mixing = random.normals(3 * columns);
        double[][] sources = IntStream.range(0, 500)
                .mapToObj(i ->
                        new double[] {Math.sin(0.3 * i), random.normal() * random.normal(), 3 * random.uniform() - 1.5})
                .toArray(double[][]::new);
        Samples samples = rows(
                500,
                i -> Vectors.along(
                        Matrices.apply(mixing, sources[i]), columns == 3 ? 0.01 : 0.1, random.normals(columns)));
        IndependentComponents ica = IndependentComponents.fit(samples, 6, OPTIONS);
        Collection<double[]> found = ica.apply(samples).values();
        assertThat(found).hasSize(3);
        for (double[] truth : Runs.transposed(sources)) {
            assertThat(found.stream()
                            .mapToDouble(one -> Math.abs(Vectors.dot(one, truth))
                                    / Math.sqrt(Vectors.dot(one, one) * Vectors.dot(truth, truth)))
                            .max()
                            .orElseThrow())
                    .isGreaterThan(0.97);
        }
        assertSurvivesSaving(ica, samples, folder);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHiddenChainIsRecoveredAndKeepingItWholeRaisesTheBound(boolean discrete, @TempDir Path folder) {
        Randomness random = new Randomness(5);
        int[] path = IntStream.iterate(0, state -> random.uniform() < 0.95 ? state : 1 - state)
                .limit(1500)
                .toArray();
        Samples samples = discrete
                ? Samples.ofSymbols(
                        Table.builder()
                                .add(
                                        "y",
                                        Arrays.stream(path)
                                                .map(state ->
                                                        random.uniform() < 0.7 ? state : (int) (3 * random.uniform()))
                                                .toArray())
                                .build(),
                        "y")
                : rows(1500, t -> new double[] {t % 50 == 7 ? Double.NaN : 2 * path[t] + random.normal()});
        HiddenMarkov chain = HiddenMarkov.fit(samples, 2, OPTIONS);
        assertThat(chain.transitions()[0][0]).isCloseTo(0.95, within(0.03));
        double[] states = chain.apply(samples).get("state");
        assertThat(Math.abs(IntStream.range(0, 1500)
                                .filter(t -> states[t] - 1 == path[t])
                                .count()
                        - 750))
                .isGreaterThan(620);
        assertThat(chain.training().bound())
                .isBetween(
                        HiddenMarkov.fit(
                                        samples, 2, OPTIONS.withFactorized(true).withRestarts(1))
                                .training()
                                .bound(),
                        chain.logDensity(samples));
        assertSurvivesSaving(chain, samples, folder);
    }

    @Property(tries = 5, seed = "1")
    void aMixtureDoesNotDependOnUnitsOrThreads(@ForAll @IntRange(min = -30, max = 30) int power, @ForAll long seed) {
        Randomness random = new Randomness(seed);
        double scale = Math.scalb(1.0, power);
        Samples plain = rows(2500, i -> Vectors.along(new double[] {i % 2, 0}, 0.2, random.normals(2)));
        Samples scaled = rows(2500, i -> new double[] {scale * plain.row(i)[0], plain.row(i)[1]});
        GaussianMixture one = GaussianMixture.fit(plain, 3, GaussianMixture.Precision.FULL, OPTIONS.withThreads(1));
        GaussianMixture other = GaussianMixture.fit(scaled, 3, GaussianMixture.Precision.FULL, OPTIONS.withThreads(3));
        assertThat(other.weights()).hasSize(2).containsExactly(one.weights());
        assertThat(other.training().bound()).isCloseTo(one.training().bound() - 2500 * Math.log(scale), within(1e-6));
    }
}
