package org.missive.models.internal.statespace;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.series.Journal;
import org.missive.models.internal.series.Scale;
import org.missive.models.internal.series.StateFile;
import org.missive.models.internal.series.Warmup;

/**
 * A state space that takes one row at a time, with its noises held at their last estimates. The smoother learns them
 * from the rows in the journal. When that is full, the smoother's beliefs become the priors of the next rows.
 */
public final class LinearFilter {
    private final Journal journal;

    /** The model of the rows in the journal. */
    private LinearModel prior;

    /** The model at its last estimates. */
    private LinearModel held;

    private StateBelief belief;

    LinearFilter(LinearModel prior, LinearModel held, StateBelief belief, Journal journal) {
        this.prior = prior;
        this.held = held;
        this.belief = belief;
        this.journal = journal;
    }

    /** A filter before the first step. Whatever the model leaves open comes from some rows. */
    public static LinearFilter start(LinearModel model, double[][] warmup) {
        if (model.method().learnsStart() || model.method().learnsTransition()) {
            throw new BadInputException(
                    "the state space",
                    "a filter cannot estimate the start or the transition; smooth some rows, and filter with their model");
        }
        Stream.of(warmup).forEach(model::check);
        if (model.knowsNoises() && model.start() != null) {
            return new LinearFilter(
                    model, model.held(), model.start(), new Journal(warmup.length, new Outcome.Converged(0)));
        }
        if (warmup.length == 0) {
            throw new BadInputException(
                    "the state space",
                    "it leaves a noise or the start open; set them, or give the first rows to start from");
        }
        LinearPath fitted = LinearSystem.smooth(model, warmup);
        return new LinearFilter(
                model,
                fitted.held(),
                Objects.requireNonNull(fitted.fitted().start()),
                new Journal(warmup.length, fitted.outcome()));
    }

    /** The filter's beliefs at each of some rows. */
    public static LinearPath run(LinearModel model, double[][] rows) {
        Stream.of(rows).forEach(model::check);
        LinearFilter filter = start(model, Warmup.of(rows));
        List<StateBelief> states = new ArrayList<>(rows.length);
        for (double[] row : rows) {
            states.add(filter.next(row));
        }
        return filter.summary(states);
    }

    public static LinearFilter read(Path file) {
        return StateFile.STATE_SPACE.read(file, LinearFile::filter);
    }

    public void save(Path file) {
        StateFile.STATE_SPACE.write(file, json -> LinearFile.write(json, prior, held, belief, journal));
    }

    public long steps() {
        return journal.steps();
    }

    public StateBelief next(double[] row) {
        held.check(row);
        Workers.checkInterrupted();
        if (journal.isFitDue()) {
            journal.fit(this::refit);
        }
        if (journal.isFull()) {
            prior = prior.withStart(belief);
            journal.forgetRows();
        }
        KalmanStep step;
        try {
            step = KalmanStep.of(held, belief, row);
        } catch (NotPositiveDefiniteException e) {
            throw Scale.beyondRange(e);
        }
        belief = step.belief();
        if (!prior.knowsNoises()) {
            journal.keep(row.clone());
        }
        journal.count(step.freeEnergy());
        return belief;
    }

    /** The run so far, with such of its states as the caller has kept. */
    public LinearPath summary(List<StateBelief> kept) {
        return new LinearPath(held, kept, belief, journal.freeEnergy(), journal.outcome());
    }

    private Outcome refit() {
        LinearPath fitted = LinearSystem.smooth(prior, journal.rows());
        held = fitted.held().withStart(held.start());
        belief = fitted.last();
        prior = journal.isFull() ? fitted.fitted() : prior;
        return fitted.outcome();
    }
}
