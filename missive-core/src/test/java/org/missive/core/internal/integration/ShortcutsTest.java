package org.missive.core.internal.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.core.Marginal;
import org.missive.core.Progress;
import org.missive.core.internal.density.Poisson;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.linalg.RootTransform;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.Mode;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.core.internal.prior.IteratedInverseWishart;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.rule.ExpectationPropagation;
import org.missive.core.internal.util.Workers;

/** Each shortcut for large data, against the careful path on data of middle size. */
class ShortcutsTest {
    private static final int GROUPS = 150;
    private static final int ROWS = 9000;
    private static final CostBudget CHEAP = new CostBudget(1e5, 1e5, 1, Workers.SERIAL);

    private record Model(FactorGraph graph, CoefficientNode coefficients) {
        Integration.Result integrate(CostBudget budget) {
            Mode mode = Mode.find(graph, new State(), budget.tolerance(), Progress.SILENT);
            assertThat(mode.run().outcome().converged()).isTrue();
            return Integration.run(graph, coefficients, mode, budget, 1, Progress.SILENT);
        }
    }

    @Test
    void theAverageInformationStandsInForDifferencedGradients() {
        Model model = model(false, true);
        assertAgree(model, new CostBudget(4e7, 0, 1e6, Workers.SERIAL), model, 0.1);
    }

    @Test
    void sitesMayStayFrozenWherePredictorsAreTight() {
        Model model = model(false, false);
        State mode = Mode.find(model.graph(), new State(), 1e-3, Progress.SILENT)
                .run()
                .state();
        assertThat(model.graph().sites().get(0).sensitivity(mode)).isLessThan(0.02);
        assertAgree(model, new CostBudget(1e6, 1e8, 1, Workers.SERIAL), model, 0.05);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void conjugateGradientsStandInForADenseRoot(boolean gaussian) {
        Model crossed = model(true, gaussian);
        assertThat(crossed.coefficients().pattern().isCrossed()).isTrue();
        assertAgree(crossed, CHEAP, model(false, gaussian), 0.05);
    }

    private static void assertAgree(Model quick, CostBudget budget, Model careful, double tolerance) {
        Integration.Result found = quick.integrate(budget);
        Integration.Result wanted = careful.integrate(CHEAP);
        boolean roughDeterminant = quick.coefficients().pattern().isCrossed();
        assertThat(found.logEvidence()).isCloseTo(wanted.logEvidence(), within(roughDeterminant ? 2 : 0.1));
        List<Marginal> expected = marginals(wanted, careful.coefficients());
        List<Marginal> actual = marginals(found, quick.coefficients());
        for (int k = 0; k < expected.size(); k++) {
            assertThat(actual.get(k).mean())
                    .as("mean " + k)
                    .isCloseTo(
                            expected.get(k).mean(),
                            within(tolerance * expected.get(k).sd()));
            // A single group's variance lacks a term of one over the number of groups, which is 3,000 or more in use.
            boolean single = roughDeterminant && k >= expected.size() - 5 && k < expected.size() - 3;
            assertThat(actual.get(k).sd())
                    .as("sd " + k)
                    .isCloseTo(expected.get(k).sd(), withinPercentage(single ? 10 : 50 * tolerance));
        }
    }

    /** The hyperparameters, then a group of each kind, the intercept, the slope and a row's predictor. */
    private static List<Marginal> marginals(Integration.Result result, CoefficientNode node) {
        List<double[]> points = result.hyperparameters().sample(new Randomness(1));
        List<Marginal> marginals = new ArrayList<>();
        IntStream.range(0, points.get(0).length)
                .forEach(j -> marginals.add(QuantileMarginal.ofDraws(
                        points.stream().mapToDouble(point -> point[j]).toArray())));
        List<Gaussian> beliefs =
                result.states().stream().map(state -> state.get(node)).toList();
        int root = 2 * GROUPS;
        for (int[] columns : new int[][] {{3}, {GROUPS + 5}, {root}, {root + 1}, {3, GROUPS + 5, root}}) {
            SparseVector sum = new SparseVector(columns, Vectors.filled(columns.length, 1));
            marginals.add(new NormalMixture(
                    result.weights(),
                    beliefs.stream()
                            .mapToDouble(belief -> sum.dot(belief.mean()))
                            .toArray(),
                    beliefs.stream()
                            .mapToDouble(belief -> Math.sqrt(belief.factor().inverseForm(sum)))
                            .toArray()));
        }
        return marginals;
    }

    /** Two crossed groupings, an intercept and a slope, for a Gaussian response or a count. */
    private static Model model(boolean bothEliminated, boolean gaussian) {
        Random random = new Random(1);
        int[] first = IntStream.range(0, ROWS).map(row -> row * GROUPS / ROWS).toArray();
        int[] second = random.ints(ROWS, 0, GROUPS).toArray();
        double[] x = random.doubles(ROWS, -1, 1).toArray();
        double[] effects = new Randomness(2).normals(2 * GROUPS);
        double[] y = new double[ROWS];
        Arrays.setAll(y, i -> 1.5 + 0.3 * x[i] + 0.5 * effects[first[i]] + 0.3 * effects[GROUPS + second[i]]);
        Arrays.setAll(
                y,
                i -> gaussian
                        ? y[i] + random.nextGaussian()
                        : Math.floor(Math.exp(y[i] + 0.4 * random.nextGaussian())));
        int eliminated = bothEliminated ? 2 * GROUPS : GROUPS;
        List<Strip> strips = List.of(
                new ColumnStrip(0, 1, first, null),
                new ColumnStrip(GROUPS, 1, second, null),
                ColumnStrip.numbers(2 * GROUPS, null),
                ColumnStrip.numbers(2 * GROUPS + 1, x));
        Design design =
                new Design(ROWS, strips, IntStream.rangeClosed(0, eliminated).toArray(), 2 * GROUPS + 2 - eliminated);
        CoefficientNode node = new CoefficientNode(
                design.pattern(), RootTransform.identity(design.pattern().rootSize()));
        List<CovarianceNode> variances = Stream.generate(CovarianceNode::variance)
                .limit(gaussian ? 3 : 2)
                .toList();
        RowLikelihood.Rows counts = new RowLikelihood.Rows(design, Responses.of(y), none -> new Poisson());
        List<Fragment> fragments = new ArrayList<>(List.of(
                gaussian
                        ? GaussianLikelihood.of(node, variances.get(2), design, Responses.of(y), Workers.SERIAL)
                        : new RowLikelihood(node, List.of(), counts, new ExpectationPropagation(), Workers.SERIAL),
                new GaussianPrior(
                        node,
                        List.of(
                                GaussianPrior.Part.on(2 * GROUPS, 0, 10),
                                GaussianPrior.Part.on(2 * GROUPS + 1, 0, 10))),
                new GaussianPenalty(node, IntStream.range(0, GROUPS).toArray(), variances.get(0)),
                new GaussianPenalty(node, IntStream.range(GROUPS, 2 * GROUPS).toArray(), variances.get(1))));
        variances.forEach(variance -> fragments.addAll(IteratedInverseWishart.huangWand(variance, 1, 5)));
        return new Model(new FactorGraph(fragments, variances), node);
    }
}
