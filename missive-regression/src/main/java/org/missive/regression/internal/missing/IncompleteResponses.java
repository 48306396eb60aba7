package org.missive.regression.internal.missing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.Progress;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.CandidateRows;
import org.missive.core.internal.likelihood.IncompleteRows;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.method.Mode;
import org.missive.core.internal.util.Indices;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.inference.CompiledModel;
import org.missive.regression.internal.inference.Estimate;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.posterior.MissingValue;
import org.missive.regression.internal.training.EncodedRows;
import org.missive.regression.internal.training.ResponseRows;

/** The responses that read missing values, as one fragment that sums over candidates for those values. */
public final class IncompleteResponses {
    /** The candidates are placed anew at most so often: each round about doubles their resolution. */
    private static final int MOST_REFINEMENTS = 6;

    /** The gain in log evidence that is near enough to the mode to place the missing values. */
    private static final double PLACING_TOLERANCE = 0.02;

    /** The share of incomplete rows that may stay coarse. */
    private static final double COARSE = 0.05;

    private final EncodedRows rows;
    private final MissingPredictors missing;
    private final Nodes nodes;
    private final Workers workers;
    private Candidates candidates;
    private IncompleteRows fragment;

    /** Takes the missing predictors in the order of the encoded rows. */
    public IncompleteResponses(EncodedRows rows, MissingPredictors missing, Nodes nodes, Workers workers) {
        this.rows = rows;
        this.missing = missing;
        this.nodes = nodes;
        this.workers = workers;
        candidates = Candidates.first(missing);
        fragment = summedOver(candidates);
    }

    /** Whether a response is one of them. */
    public boolean includes(Response response) {
        return !Collections.disjoint(response.dataColumns(), missing.names());
    }

    public IncompleteRows fragment() {
        return fragment;
    }

    /** The model, started near its mode, with candidates that resolve where the fit there puts each value. */
    public CompiledModel refine(CompiledModel first, Consumer<String> warnings) {
        CompiledModel compiled = first;
        for (int round = 0; ; round++) {
            State state = Mode.find(compiled.graph(), compiled.start(), PLACING_TOLERANCE, Progress.SILENT)
                    .run()
                    .state();
            double[] probabilities = fragment.probabilities(state);
            boolean resolved = round > 0 && candidates.unresolved(probabilities) <= COARSE;
            if (!resolved && round == MOST_REFINEMENTS) {
                warnings.accept(
                        "some missing values are pinned down more tightly, or in more places, than the quadrature resolves, so the fit is rough; compare it with a fit to the complete rows");
            }
            if (resolved || round == MOST_REFINEMENTS) {
                return compiled.startingAt(state);
            }
            List<LikelihoodFragment> likelihoods = new ArrayList<>(compiled.likelihoods());
            likelihoods.remove(fragment);
            state.forget(fragment);
            candidates = candidates.refined(probabilities);
            fragment = summedOver(candidates);
            fragment.refreshIn(state);
            likelihoods.add(fragment);
            compiled = compiled.with(likelihoods, state);
        }
    }

    /** What a fit says of each missing value. */
    public List<MissingValue> values(Estimate estimate) {
        return MissingValues.of(candidates, fragment, rows, estimate);
    }

    private IncompleteRows summedOver(Candidates given) {
        IncompleteRows.Completions completions = given.completions();
        List<double[]> values = IntStream.range(0, missing.columns().size())
                .mapToObj(given::values)
                .toList();
        List<CandidateRows> parts = rows.responses().stream()
                .filter(own -> includes(own.response()))
                .map(own -> expand(own, completions.starts(), values))
                .toList();
        return new IncompleteRows(nodes.coefficients(), parts, completions, workers);
    }

    /** A response's rows, each repeated for every candidate. */
    private CandidateRows expand(ResponseRows own, int[] starts, List<double[]> values) {
        int[] places = IntStream.range(0, own.count()).map(own::place).toArray();
        int[] completions = Arrays.stream(places)
                .flatMap(row -> IntStream.range(starts[row], starts[row + 1]))
                .toArray();
        int[] sources = Arrays.stream(places)
                .flatMap(row -> IntStream.range(starts[row], starts[row + 1]).map(j -> row))
                .toArray();
        Map<String, Column> completed = new HashMap<>();
        for (MissingPredictors.Gappy column : missing.columns()) {
            Column.Numbers numbers = new Column.Numbers(values.get(completed.size())).select(completions);
            completed.put(
                    column.name(),
                    column.isBinary()
                            ? rows.frame()
                                    .column(column.name(), column.name())
                                    .select(Arrays.stream(numbers.values())
                                            .mapToInt(value -> column.examples()[(int) value])
                                            .toArray())
                            : numbers);
        }
        Response response = own.response();
        Frame frame =
                rows.frame().select(response.dataColumns(), sources, workers).replacing(completed);
        try {
            ResponseRows expanded = ResponseRows.of(response, frame, null, Indices.pick(rows.groups(), sources));
            return new CandidateRows(
                    response.jointRows(expanded.design(nodes.coefficients().pattern()), expanded.data()),
                    completions,
                    response.isConjugate() ? nodes.noise(response) : null,
                    nodes.scalars(response));
        } catch (BadInputException outOfRange) {
            throw new BadInputException(
                    response.location().definition().formula(),
                    "a missing value may be any number, and these terms cannot take them all; transform the column in the data, and put the result in mi()",
                    outOfRange);
        }
    }
}
