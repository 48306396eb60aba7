package org.missive.models.general;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.Outcome;
import org.missive.models.internal.solve.Solution;
import org.missive.models.internal.solve.SolutionSummary;
import org.missive.models.internal.solve.SolvedPosterior;
import org.missive.models.internal.solve.Summaries;
import org.missive.models.internal.unroll.ModelArray;

/** What inference on a general model found. It is immutable and safe to share between threads. */
public sealed class Posterior permits SolvedPosterior {
    /** Posteriors are made by inference on a {@link Model}. */
    protected Posterior() {}

    private Solution solution() {
        return SolvedPosterior.of(this).solution();
    }

    private Summaries summaries() {
        return SolvedPosterior.of(this).summaries();
    }

    /** Returns the names of the arrays that have an unknown cell, in the order they are defined. */
    public List<String> names() {
        return summaries().unknownArrays().stream().map(ModelArray::name).toList();
    }

    /** Returns the posterior of a variable, or of an expression that was named with {@link Model#define}. */
    public Estimates of(Quantity<?> variable) {
        return of(variable.name());
    }

    /** Returns the posterior of the array with a name. */
    public Estimates of(String name) {
        return new Estimates(
                summaries(), summaries().array(name), solution().layout().origin());
    }

    /** Returns seeded joint draws of some arrays: for each name, a row for each cell and a column for each draw. */
    public Map<String, double[][]> draws(int count, String... names) {
        if (count < 1) {
            throw new BadInputException("the number of draws", "it must be at least 1, not " + count);
        }
        List<double[][]> draws =
                summaries().draws(Arrays.stream(names).map(summaries()::array).toList(), count);
        Map<String, double[][]> byName = new LinkedHashMap<>();
        IntStream.range(0, names.length).forEach(index -> byName.put(names[index], draws.get(index)));
        return byName;
    }

    /** Returns the best estimate of the log evidence: the integral over any scalars that were integrated over, and otherwise {@link #objective()}. */
    public double logEvidence() {
        return solution().logEvidence();
    }

    /** Returns the objective of message passing, which is minus the free energy. */
    public double objective() {
        return solution().run().objective();
    }

    /** Returns whether the objective is a lower bound on the log evidence. EP, Laplace, point estimates, sampling and loopy propagation give none. */
    public boolean isBound() {
        return solution().compiled().notBound().isEmpty();
    }

    /** Returns the objective after each sweep from the best start. */
    public List<Double> trace() {
        return solution().run().trace();
    }

    /** Returns how message passing ended. */
    public Outcome outcome() {
        return solution().run().outcome();
    }

    /** Returns what a reader of the results should know. */
    public List<String> warnings() {
        return solution().warnings();
    }

    /** Returns a table of the unknowns, with the first few cells of each array. */
    public String summary() {
        return new SolutionSummary(summaries(), List.of()).text();
    }
}
