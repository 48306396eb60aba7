package org.missive.regression.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.fragment.AutoregressiveLikelihood;
import org.missive.core.internal.fragment.CandidateRows;
import org.missive.core.internal.fragment.GaussianLikelihood;
import org.missive.core.internal.fragment.IncompleteRows;
import org.missive.core.internal.fragment.ModelledNoise;
import org.missive.core.internal.fragment.PriorSites;
import org.missive.core.internal.fragment.RowLikelihood;
import org.missive.core.internal.fragment.RowSummary;
import org.missive.core.internal.fragment.SparseGaussianLikelihood;
import org.missive.core.internal.graph.Bundle;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.integration.Effort;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.graph.RowTotals;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.prior.ModelPriors;

/**
 * The fragments that stand for a joint model's rows.
 *
 * @param incomplete the one among them that sums over missing values, if there are any
 */
record JointRows(
        JointTraining training,
        Nodes nodes,
        List<Fragment> fragments,
        @Nullable IncompleteRows incomplete,
        Rule rule) implements Bundle {
    /** A loss this much larger must leave a distribution too, which limits how far any variance can grow. */
    private static final double MARGIN = 1.005;

    /** With this many formulas, each one's sums are mostly zeros. */
    private static final int MANY = 4;

    /** The fragments of the formulas that read no missing value. */
    static JointRows of(JointTraining training, Nodes nodes, Rule rule, Workers workers) {
        List<Fragment> fragments = new ArrayList<>();
        for (int k = 0; k < training.parts().size(); k++) {
            Training part = training.parts().get(k);
            if (part.model().part().role() != Part.Role.NOISE
                    && !training.members().get(k).reads(training.missing().names())) {
                fragments.add(fragment(training, k, nodes.part(k), rule, workers));
            }
        }
        nodes.serials()
                .forEach(serial -> serial.correlations()
                        .forEach(node -> fragments.add(AutoregressiveLikelihood.uniformPrior(node))));
        return new JointRows(training, nodes, fragments, null, rule);
    }

    private static Fragment fragment(JointTraining training, int index, Nodes own, Rule rule, Workers workers) {
        Training part = training.parts().get(index);
        Response response = part.model().response();
        if (part.model().part().role() == Part.Role.NOISY_RESPONSE) {
            Training noise = training.parts().get(index + 1);
            double[] offsets = new double[part.design().rows()];
            Arrays.setAll(offsets, row -> noise.responses().offset(row) - Math.log(response.scale()));
            return new ModelledNoise(
                    own.coefficients(), part.design(), part.responses(), noise.design(), offsets, workers);
        }
        if (!own.serials().isEmpty()) {
            return new AutoregressiveLikelihood(
                    own.coefficients(),
                    own.noise(),
                    own.serials().get(0).correlations(),
                    part.design(),
                    part.responses(),
                    training.predecessors().get(index),
                    workers);
        }
        if (response.likelihood().isGaussian()) {
            GaussianLikelihood sums =
                    GaussianLikelihood.of(own.coefficients(), own.noise(), part.design(), part.responses(), workers);
            return training.parts().size() < MANY ? sums : SparseGaussianLikelihood.of(sums);
        }
        return new RowLikelihood(
                own.coefficients(),
                own.scalars(),
                new RowLikelihood.Rows(part.design(), part.responses(), response.likelihood()::density),
                Pairings.of(rule),
                workers);
    }

    /** These rows, with the formulas that read missing values summed over the given candidates. */
    JointRows with(Candidates candidates, Workers workers) {
        IncompleteRows.Completions completions = candidates.completions();
        List<double[]> values = IntStream.range(0, training.missing().columns().size())
                .mapToObj(candidates::values)
                .toList();
        List<CandidateRows> parts = IntStream.range(0, training.parts().size())
                .filter(k -> training.members().get(k).reads(training.missing().names()))
                .mapToObj(k -> expand(k, completions.starts(), values, workers))
                .toList();
        IncompleteRows fresh = new IncompleteRows(nodes.coefficients(), parts, completions, workers);
        List<Fragment> all = new ArrayList<>(fragments);
        all.remove(incomplete);
        all.add(fresh);
        return new JointRows(training, nodes, all, fresh, rule);
    }

    private CandidateRows expand(int index, int[] starts, List<double[]> values, Workers workers) {
        int[] own = training.rowsOf().get(index);
        int[] candidates = Arrays.stream(own)
                .flatMap(row -> IntStream.range(starts[row], starts[row + 1]))
                .toArray();
        int[] sources = Arrays.stream(own)
                .flatMap(row -> IntStream.range(starts[row], starts[row + 1]).map(j -> row))
                .toArray();
        Frame all = training.grouped().rows();
        Map<String, Column> completed = new HashMap<>();
        for (MissingPredictors.Gappy column : training.missing().columns()) {
            Column.Numbers numbers = new Column.Numbers(values.get(completed.size())).select(candidates);
            completed.put(
                    column.name(),
                    column.isBinary()
                            ? all.column(column.name(), column.name())
                                    .select(Arrays.stream(numbers.values())
                                            .mapToInt(value -> column.examples()[(int) value])
                                            .toArray())
                            : numbers);
        }
        Frame frame = all.select(training.members().get(index).columns(), sources, workers)
                .replacing(completed);
        Model model = training.model().parts().get(index);
        Likelihood likelihood = model.response().likelihood();
        try {
            List<Strip> strips = model.layout()
                    .strips(
                            frame,
                            training.grouped().codes().stream()
                                    .map(codes -> JointTraining.pick(codes, sources))
                                    .toList());
            RowLikelihood.Rows rows = new RowLikelihood.Rows(
                    new Design(sources.length, strips, nodes.coefficients().pattern()),
                    model.response().read(frame, model.predictor().offsets(frame)),
                    likelihood::density);
            return new CandidateRows(
                    rows,
                    candidates,
                    likelihood.isGaussian() ? nodes.part(index).noise() : null,
                    nodes.part(index).scalars());
        } catch (BadInputException outOfRange) {
            throw new BadInputException(
                    model.formula(),
                    "a missing value may be any number, and these terms cannot take them all; transform the column in the data, and put the result in mi()",
                    outOfRange);
        }
    }

    /** All the rows' messages to the coefficients at a state, as one. */
    QuadraticForm message(State state) {
        return new FactorGraph(fragments, List.of())
                .collect(nodes.coefficients(), state)
                .localMessage();
    }

    /**
     * The component for a solved state. Its Gaussian keeps its mean, and is widened by the information that missing
     * values take away, or by as much of it as leaves a distribution.
     */
    Component component(double weight, State state, State beliefs, ModelPriors priors) {
        QuadraticForm message = message(state);
        long rows = training.grouped().rows().rows();
        if (incomplete != null) {
            BlockMatrix lost = incomplete.missingInformation(state);
            QuadraticForm loss = new QuadraticForm(
                    lost, lost.times(state.get(nodes.coefficients()).localMean()), 0);
            for (double share = 1; share > 0.1; share *= 0.8) {
                QuadraticForm widened = message.combine(1, -share, loss);
                if (isProper(message.combine(1, -MARGIN * share, loss), beliefs.copy(), priors)
                        && isProper(widened, beliefs, priors)) {
                    return new Component(weight, beliefs, new RowTotals(widened, rows, 0));
                }
            }
        }
        return new Component(weight, beliefs, new RowTotals(message, rows, 0));
    }

    private boolean isProper(QuadraticForm message, State beliefs, ModelPriors priors) {
        try {
            Graphs.of(nodes, priors, new RowSummary(nodes.coefficients(), message))
                    .update(nodes.coefficients(), beliefs);
            return true;
        } catch (NotPositiveDefiniteException improper) {
            return false;
        }
    }

    /** What is done with the rows that are not conjugate, for the name of the method. */
    String describe() {
        List<String> ways = new ArrayList<>();
        ways.addAll(
                fragments.stream().anyMatch(RowLikelihood.class::isInstance)
                        ? List.of(Spelling.of(rule) + " rows")
                        : List.of());
        ways.addAll(
                fragments.stream().anyMatch(ModelledNoise.class::isInstance)
                        ? List.of("variational noise level")
                        : List.of());
        ways.addAll(incomplete != null ? List.of("missing values by quadrature") : List.of());
        return ways.stream().map(way -> ", " + way).collect(Collectors.joining());
    }

    /** The costs of the steps near a solved state. */
    Effort effort(State solved, Workers workers) {
        CoefficientNode coefficients = nodes.coefficients();
        double pass = (incomplete == null ? 0 : incomplete.cost())
                + nodes.priorSites().stream().mapToDouble(PriorSites::cost).sum();
        int forms = 0;
        for (Fragment fragment : fragments) {
            pass += fragment instanceof RowLikelihood rows
                    ? rows.cost(solved)
                    : fragment instanceof ModelledNoise noise ? noise.cost() : 0;
            forms += fragment instanceof AutoregressiveLikelihood
                    ? 6
                    : fragment instanceof SparseGaussianLikelihood ? 0 : 1;
        }
        return new Effort(
                coefficients.cost() + forms * coefficients.footprint(),
                pass,
                coefficients.footprint() * (1 + 0.3 * forms),
                workers);
    }

    /** What to add to a log evidence for standardized responses to get that for the responses themselves. */
    double logJacobian() {
        double sum = 0;
        for (Training part : training.parts()) {
            double[] weights = part.responses().weights();
            Response response = part.model().response();
            sum -= Math.log(response.scale())
                    * (weights == null || response.likelihood().isGaussian()
                            ? part.design().rows()
                            : Vectors.sum(weights));
        }
        return sum;
    }
}
