package org.missive.regression.internal.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.integration.Integration;
import org.missive.core.internal.integration.Shortcut;
import org.missive.core.internal.likelihood.JointLikelihood;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.method.Hyperposterior;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.method.Mode;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Schema;
import org.missive.regression.Rule;
import org.missive.regression.internal.fit.Fitter;
import org.missive.regression.internal.graph.RowTotals;
import org.missive.regression.internal.inference.FitAssembler;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.posterior.FitDiagnostics;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.MixturePosterior;
import org.missive.regression.internal.posterior.Objective;
import org.missive.regression.internal.posterior.StreamRecord;

/**
 * A stream at one moment. It is immutable and any thread may read it. Its full posterior is worked out by the first
 * thread that asks, so that the stream itself never waits for it.
 */
public final class Snapshot {
    private static final double MOST_BEYOND = 0.02; // the share of rows outside a smooth's range that is expected

    private final StreamState streamState;
    private final StreamMetadata metadata;
    private volatile @Nullable Fitted whole;

    /** What is counted and chosen, beside the rows' sums. */
    record StreamMetadata(
            Rule rule,
            boolean integrated,
            long seed,
            long used,
            long dropped,
            List<String> notes,
            StreamRecord.Tally tally,
            StreamRecord.Mark mark) {
        StreamMetadata plus(long moreUsed, long moreDropped, StreamRecord.Tally more) {
            return new StreamMetadata(
                    rule, integrated, seed, used + moreUsed, dropped + moreDropped, notes, tally.plus(more), mark);
        }

        StreamMetadata at(StreamRecord.Mark reached) {
            return new StreamMetadata(rule, integrated, seed, used, dropped, notes, tally, reached);
        }
    }

    Snapshot(StreamState streamState, StreamMetadata metadata) {
        this.streamState = streamState;
        this.metadata = metadata;
    }

    /** Goes on from a fit, which may be a batch fit or a stream's. */
    public static Snapshot of(Fitted fitted) {
        return StreamInitializer.of(fitted, null);
    }

    StreamState streamState() {
        return streamState;
    }

    StreamMetadata metadata() {
        return metadata;
    }

    public Schema schema() {
        return streamState.model().schema();
    }

    public StreamRecord.Mark mark() {
        return metadata.mark();
    }

    public long rowsUsed() {
        return metadata.used();
    }

    /** This stream, having reached a place in its input and passed over some more malformed rows. */
    public Snapshot at(StreamRecord.Mark mark, int malformed) {
        return new Snapshot(
                streamState,
                metadata.plus(0, malformed, new StreamRecord.Tally(0, malformed, 0))
                        .at(mark));
    }

    Snapshot noting(String warning) {
        List<String> notes =
                Stream.concat(metadata.notes().stream(), Stream.of(warning)).toList();
        return new Snapshot(
                streamState,
                new StreamMetadata(
                        metadata.rule(),
                        metadata.integrated(),
                        metadata.seed(),
                        metadata.used(),
                        metadata.dropped(),
                        notes,
                        metadata.tally(),
                        metadata.mark()));
    }

    /**
     * This stream with more rows.
     *
     * @param halfLife the number of later rows that halve a row's weight
     * @throws BadInputException at the place of the first row that cannot be used
     */
    public Snapshot plus(Frame rows, double halfLife, Workers workers) {
        LocalBatch batch = LocalBatch.of(streamState.model(), rows);
        return batch == null
                ? dropping(rows.rows())
                : plus(batch, batch.rows().count(), batch.rows().beyond(), halfLife, workers)
                        .dropping(rows.rows() - batch.rows().count());
    }

    /** This stream, having passed over some rows that lack a value or a weight. */
    public Snapshot dropping(long rows) {
        return new Snapshot(streamState, metadata.plus(0, rows, StreamRecord.Tally.NONE));
    }

    /** This stream with so many usable rows, of which some lie beyond the range of a smooth. */
    public Snapshot plus(RowBatch batch, long rows, long beyond, double halfLife, Workers workers) {
        StreamState next;
        try {
            next = streamState.plus(batch, Math.pow(0.5, rows / halfLife), metadata.rule(), workers);
        } catch (NotPositiveDefiniteException e) {
            throw Fitter.undetermined(e);
        }
        StreamRecord.Tally tally =
                new StreamRecord.Tally(beyond, 0, groups(next.model()) - groups(streamState.model()));
        return new Snapshot(next, metadata.plus(rows, 0, tally));
    }

    private static int groups(RegressionModel model) {
        return model.terms().groupings().stream()
                .mapToInt(grouping -> grouping.levels().size())
                .sum();
    }

    /** The posterior with the variance parameters at their mode, which is ready at once. */
    public Fitted atMode() {
        Run run = new Run(streamState.beliefs(), Double.NaN, List.of(), new Outcome.Converged(1));
        return fitted(run, run.objective(), List.of(run.state()), new double[] {1}, null, Set.of());
    }

    /** The full posterior. It depends on the sums alone, and not on the path by which the stream came to them. */
    public Fitted fitted() {
        Fitted known = whole;
        if (known == null) {
            try {
                known = solve();
            } catch (NotPositiveDefiniteException e) {
                throw Fitter.undetermined(e);
            }
            whole = known;
        }
        return known;
    }

    private Fitted solve() {
        FactorGraph graph = streamState.graph();
        if (!metadata.integrated() || graph.hyperparameters().isEmpty()) {
            Run run = MeanField.run(graph, new State(), Progress.SILENT);
            return fitted(run, run.objective(), List.of(run.state()), new double[] {1}, null, Set.of());
        }
        CoefficientNode coefficients = streamState.nodes().coefficients();
        double pass = graph.sites().size() * 3 * coefficients.cost();
        CostBudget budget = new CostBudget(coefficients.cost(), pass, coefficients.footprint(), Workers.SERIAL);
        Mode mode = Mode.find(graph, new State(), budget.tolerance(), Progress.SILENT);
        Integration.Result result =
                Integration.run(graph, coefficients, mode, budget, metadata.seed(), Progress.SILENT);
        return fitted(
                mode.run(),
                result.logEvidence(),
                result.states(),
                result.weights(),
                result.hyperparameters(),
                result.shortcuts());
    }

    private Fitted fitted(
            Run run,
            double logEvidence,
            List<State> states,
            double[] weights,
            @Nullable Hyperposterior cloud,
            Set<Shortcut> shortcuts) {
        AccumulatedMessages rows = streamState.rows();
        RowTotals totals = new RowTotals(
                rows.totals().sums(),
                Math.round(rows.weight() / streamState.model().responses().size()),
                rows.totals().squares());
        List<Component> components = new ArrayList<>();
        states.forEach(state -> components.add(new Component(weights[components.size()], state, totals)));
        Hyperposterior hyperparameters = cloud != null
                ? cloud
                : new Hyperposterior.Factorized(streamState.nodes().coordinates(), states.get(0));
        double logJacobian = rows.logJacobian();
        FitDiagnostics account = new FitDiagnostics(
                method(),
                streamState.model().isConjugate() ? null : metadata.rule(),
                metadata.used(),
                metadata.dropped(),
                run.outcome(),
                logEvidence + logJacobian,
                run.trace().stream().map(value -> value + logJacobian).toList(),
                warnings(run.outcome()),
                metadata.seed(),
                null,
                metadata.integrated() ? Objective.EVIDENCE : Objective.EVIDENCE_BOUND,
                FitAssembler.withShortcuts(
                        FitDiagnostics.shortcuts(shortcuts.stream().map(Shortcut::description)),
                        streamState.model(),
                        streamState.nodes().coefficients().pattern()));
        return new Fitted(
                        streamState.model(),
                        streamState.nodes(),
                        streamState.priors(),
                        MixturePosterior.of(streamState.nodes(), components, hyperparameters, null),
                        account)
                .streamed(new StreamRecord(
                        metadata.integrated(),
                        rows.weight(),
                        logJacobian,
                        rows.family(),
                        rows.profile(),
                        metadata.notes(),
                        metadata.tally(),
                        metadata.mark()));
    }

    private String method() {
        String rows = streamState.model().responses().stream()
                .filter(response -> !response.isConjugate())
                .map(response -> response.predictors().size() > 1
                        ? JointLikelihood.DESCRIPTION + ", "
                        : Spelling.of(metadata.rule()) + " rows, ")
                .distinct()
                .collect(Collectors.joining());
        return (metadata.integrated() ? "integrated variances, " : "vmp, ") + rows + "in batches";
    }

    private List<String> warnings(Outcome outcome) {
        List<String> warnings = new ArrayList<>(metadata.notes());
        StreamRecord.Tally tally = metadata.tally();
        if (tally.beyond() > MOST_BEYOND * metadata.used()) {
            warnings.add(
                    Words.count(tally.beyond(), "row") + " lay beyond the range that the smooths were laid out for,"
                            + " where they are straight lines; start again from rows that span the range");
        }
        if (tally.setAside() > 0) {
            warnings.add("set aside " + Words.count(tally.setAside(), "row") + " that could not be used");
        }
        if (!outcome.converged()) {
            warnings.add(
                    "the fit did not converge, so its figures may be wrong; try the default priors or a simpler model");
        }
        return warnings;
    }
}
