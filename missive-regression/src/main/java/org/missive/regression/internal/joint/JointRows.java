package org.missive.regression.internal.joint;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Progress;
import org.missive.core.internal.graph.Bundle;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.integration.Effort;
import org.missive.core.internal.likelihood.Autoregression;
import org.missive.core.internal.likelihood.AutoregressiveLikelihood;
import org.missive.core.internal.likelihood.AutoregressiveNoise;
import org.missive.core.internal.likelihood.CandidateRows;
import org.missive.core.internal.likelihood.CostedRows;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.IncompleteRows;
import org.missive.core.internal.likelihood.LatentScores;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.likelihood.RowSummary;
import org.missive.core.internal.likelihood.SparseGaussianLikelihood;
import org.missive.core.internal.likelihood.WorkingCorrelation;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.method.Mode;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.prior.PriorSites;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.graph.RowTotals;
import org.missive.regression.internal.inference.JointLikelihood;
import org.missive.regression.internal.inference.Pairings;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.training.Training;
import org.missive.regression.internal.variable.Moments;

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
        Rule rule) implements JointLikelihood {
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
                .forEach(serial ->
                        serial.correlations().forEach(node -> fragments.add(Autoregression.uniformPrior(node))));
        return new JointRows(training, nodes, fragments, null, rule);
    }

    private static Fragment fragment(JointTraining training, int index, Nodes own, Rule rule, Workers workers) {
        Training part = training.parts().get(index);
        Likelihood likelihood = part.model().response().likelihood();
        RowLikelihood.Rows rows = new RowLikelihood.Rows(part.design(), part.responses(), likelihood::density);
        Autoregression errors = own.serials().isEmpty()
                ? null
                : new Autoregression(
                        own.serials().get(0).correlations(),
                        training.predecessors().get(index));
        if (part.model().part().role() == Part.Role.NOISY_RESPONSE) {
            Training noise = training.parts().get(index + 1);
            org.missive.core.internal.likelihood.JointRows modelled = modelled(
                    part.model(), rows, noise.design(), noise.responses().offsets());
            return errors == null
                    ? new org.missive.core.internal.likelihood.JointLikelihood(
                            own.coefficients(), List.of(), modelled, workers)
                    : new AutoregressiveNoise(own.coefficients(), errors, modelled, workers);
        }
        if (errors != null && !likelihood.isGaussian()) {
            return new WorkingCorrelation(
                    own.coefficients(), likelihood.isQuasi() ? own.scalars().get(0) : null, errors, rows, workers);
        }
        if (errors != null) {
            return new AutoregressiveLikelihood(
                    own.coefficients(), own.noise(), errors, part.design(), part.responses(), workers);
        }
        List<LatentScores.Spreads> spreads = part.model().layout().functionalTerms().entrySet().stream()
                .filter(term -> term.getValue().latent())
                .map(term -> term.getValue().sharedSpreads(part.rows(), term.getKey()))
                .toList();
        if (!spreads.isEmpty()) {
            LatentScores.Family family = new LatentScores.Family(
                    likelihood.isGaussian() ? own.noise() : null, own.scalars(), Pairings.of(rule));
            return new LatentScores(own.coefficients(), family, rows, spreads, workers);
        }
        if (likelihood.isGaussian()) {
            GaussianLikelihood sums =
                    GaussianLikelihood.of(own.coefficients(), own.noise(), part.design(), part.responses(), workers);
            return training.parts().size() < MANY ? sums : SparseGaussianLikelihood.of(sums);
        }
        return new RowLikelihood(own.coefficients(), own.scalars(), rows, Pairings.of(rule), workers);
    }

    /** The noise level's predictor is in the response's own units, and its offsets take it to the standardized ones. */
    private static org.missive.core.internal.likelihood.JointRows modelled(
            Model mean, RowLikelihood.Rows rows, Design noise, double @Nullable [] offsets) {
        return Training.locationScale(
                rows.design(),
                noise,
                rows.responses(),
                Moments.standardize(
                        offsets == null ? new double[noise.rows()] : offsets,
                        Math.log(mean.response().scale()),
                        1));
    }

    /** These rows, with the formulas that read missing values summed over the given candidates. */
    JointRows with(Candidates candidates, Workers workers) {
        IncompleteRows.Completions completions = candidates.completions();
        List<double[]> values = IntStream.range(0, training.missing().columns().size())
                .mapToObj(candidates::values)
                .toList();
        List<CandidateRows> parts = IntStream.range(0, training.parts().size())
                .filter(k -> training.members().get(k).role() != Part.Role.NOISE
                        && training.members().get(k).reads(training.missing().names()))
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
        List<int[]> groups = training.grouped().codes().stream()
                .map(codes -> JointTraining.pick(codes, sources))
                .toList();
        Function<Model, Design> design = part -> new Design(
                sources.length,
                part.layout().strips(frame, groups),
                nodes.coefficients().pattern());
        Model level = training.model().noiseOf(model);
        try {
            RowLikelihood.Rows rows = new RowLikelihood.Rows(
                    design.apply(model),
                    model.response().read(frame, model.predictor().offsets(frame)),
                    likelihood::density);
            return new CandidateRows(
                    level == null
                            ? org.missive.core.internal.likelihood.JointRows.of(rows)
                            : modelled(
                                    model,
                                    rows,
                                    design.apply(level),
                                    level.predictor().offsets(frame)),
                    candidates,
                    likelihood.isGaussian() && level == null ? nodes.part(index).noise() : null,
                    nodes.part(index).scalars());
        } catch (BadInputException outOfRange) {
            throw new BadInputException(
                    model.formula(),
                    "a missing value may be any number, and these terms cannot take them all; transform the column in the data, and put the result in mi()",
                    outOfRange);
        }
    }

    /** Gives each working correlation its first site at a rough fit that takes its rows to be independent. */
    State startedIndependent(ModelPriors priors, State start, double tolerance) {
        Map<WorkingCorrelation, RowLikelihood> swapped = new LinkedHashMap<>();
        List<Fragment> independent = fragments.stream()
                .map(fragment -> fragment instanceof WorkingCorrelation rows
                        ? swapped.computeIfAbsent(rows, WorkingCorrelation::independent)
                        : fragment)
                .toList();
        if (swapped.isEmpty()) {
            return start;
        }
        Bundle rows = () -> independent;
        State state = Mode.find(Graphs.of(nodes, priors, rows), start, tolerance, Progress.SILENT)
                .run()
                .state();
        swapped.forEach((working, plain) -> {
            state.forget(plain);
            state.set(working, working.refresh(state));
        });
        return state;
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
    @Override
    public Component component(double weight, State state, State beliefs, ModelPriors priors) {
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

    @Override
    public List<Training> parts() {
        return training.parts();
    }

    @Override
    public String describe() {
        boolean ruled = fragments.stream()
                .anyMatch(fragment ->
                        fragment instanceof RowLikelihood || (fragment instanceof LatentScores rows && rows.isRuled()));
        boolean noisy = training.members().stream().anyMatch(member -> member.role() == Part.Role.NOISE);
        return (ruled ? ", " + Spelling.of(rule) + " rows" : "")
                + (noisy ? ", variational noise level" : "")
                + (fragments.stream().anyMatch(LatentScores.class::isInstance) ? ", latent scores" : "")
                + (fragments.stream().anyMatch(WorkingCorrelation.class::isInstance) ? ", working correlation" : "")
                + (incomplete != null ? ", missing values by quadrature" : "");
    }

    @Override
    public @Nullable Function<State, double[]> leaveOneOut() {
        Fragment only = fragments.size() == 1 ? fragments.get(0) : null;
        return only instanceof org.missive.core.internal.likelihood.JointLikelihood rows
                ? rows::leaveOneOut
                : only instanceof LatentScores rows ? rows::leaveOneOut : null;
    }

    @Override
    public Effort effort(State solved, Workers workers) {
        CoefficientNode coefficients = nodes.coefficients();
        double pass = nodes.priorSites().stream().mapToDouble(PriorSites::cost).sum();
        int forms = 0;
        for (Fragment fragment : fragments) {
            pass += fragment instanceof RowLikelihood rows
                    ? rows.cost(solved)
                    : fragment instanceof CostedRows rows ? rows.cost() : 0;
            forms += fragment instanceof AutoregressiveLikelihood
                            || fragment instanceof AutoregressiveNoise
                            || fragment instanceof WorkingCorrelation
                    ? 6
                    : fragment instanceof SparseGaussianLikelihood ? 0 : 1;
        }
        return new Effort(
                coefficients.cost() + forms * coefficients.footprint(),
                pass,
                coefficients.footprint() * (1 + 0.3 * forms),
                workers);
    }

    @Override
    public double logJacobian() {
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
