package org.missive.models.internal.tracking;

import java.nio.file.Path;
import java.util.List;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.util.Workers;
import org.missive.models.dynamics.VolatilityRule;
import org.missive.models.internal.series.Journal;
import org.missive.models.internal.series.Scale;
import org.missive.models.internal.series.StateFile;

/** A tracker that takes one observation at a time. Until its journal is full, it goes back to the smoother now and then. */
public final class RunningFilter {
    private final Journal journal;
    private Scheme scheme;
    private StepGraph graph;
    private FilterState beliefs;
    private final boolean learns;

    RunningFilter(Scheme scheme, FilterState beliefs, Journal journal) {
        this.scheme = scheme;
        this.beliefs = beliefs;
        this.journal = journal;
        graph = StepGraph.of(scheme);
        learns = scheme.learns();
    }

    /** A filter before the first step, whose scale and first parameters come from some values. */
    public static RunningFilter start(TrackerSettings settings, double[] warmup) {
        Scheme scheme = Scheme.of(settings, warmup);
        FilterState priors = FilterState.of(scheme);
        if (!scheme.learns()) {
            return new RunningFilter(scheme, priors, new Journal(warmup.length, new Outcome.Converged(0)));
        }
        Tracked fitted = fit(settings, warmup);
        return new RunningFilter(
                scheme, priors.withParametersOf(fitted.last()), new Journal(warmup.length, fitted.outcome()));
    }

    public static RunningFilter read(Path file) {
        return StateFile.TRACKER.read(file, FilterFile::filter);
    }

    public void save(Path file) {
        StateFile.TRACKER.write(file, json -> FilterFile.write(json, scheme, beliefs, journal));
    }

    public TrackerSettings settings() {
        return scheme.settings();
    }

    public long steps() {
        return journal.steps();
    }

    /** Takes an observation, or only predicts if it is NaN. */
    public StepSummary next(double value) {
        settings().check(value, steps());
        Workers.checkInterrupted();
        if (journal.isFitDue()) {
            journal.fit(this::refit);
        }
        if (journal.isFull()) {
            journal.forgetRows();
        }
        StepGraph.Taken taken = take(value);
        beliefs = taken.beliefs();
        if (learns && steps() < Journal.KEPT) {
            journal.keep(value);
        }
        journal.count(taken.freeEnergy());
        return beliefs.snapshot(scheme.scale().centre());
    }

    /** The run so far, with such of its steps as the caller has kept. */
    public Tracked summary(List<StepSummary> kept) {
        return new Tracked(
                kept, beliefs, scheme.scale().centre(), journal.freeEnergy(), journal.outcome(), beliefs::parameters);
    }

    private StepGraph.Taken take(double value) {
        try {
            return Double.isNaN(value)
                    ? new StepGraph.Taken(beliefs.predicted(), 0)
                    : graph.take(beliefs, value - scheme.scale().centre());
        } catch (NotPositiveDefiniteException e) {
            throw Scale.beyondRange(e);
        }
    }

    private Outcome refit() {
        double[] seen = journal.values();
        Tracked fitted = fit(settings(), seen);
        scheme = Scheme.of(settings(), seen);
        graph = StepGraph.of(scheme);
        beliefs = fitted.last();
        return fitted.outcome();
    }

    /** Whatever the filter's rule, its fits are variational, since only that rule cannot run away. */
    private static Tracked fit(TrackerSettings settings, double[] values) {
        TrackerSettings.Method method = new TrackerSettings.Method(
                settings.method().factorization(),
                VolatilityRule.VARIATIONAL,
                0,
                settings.method().hard());
        return SeriesSmoother.run(
                new TrackerSettings(settings.shape(), method, settings.priors()), values, Progress.SILENT);
    }
}
