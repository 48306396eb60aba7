package org.missive.models.internal.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.Progress;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.schedule.Sweeps;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.belief.SampledField;
import org.missive.models.internal.belief.Unknown;
import org.missive.models.internal.factor.CompiledGraph;
import org.missive.models.internal.program.Program;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.unroll.ProgramLayout;
import org.missive.models.internal.unroll.Unroller;

/** Takes a program from its statements to its posterior. */
public final class Solver {
    private static final int MOST_RESTARTS = 8; // more rarely find a higher bound

    /** What restarts may cost, in the units of {@link CompiledGraph#work()} for one sweep. */
    private static final double RESTART_BUDGET = 4e6;

    private final CompiledGraph compiled;
    private final SolverSettings settings;
    private final Updater updater;

    private Solver(CompiledGraph compiled, SolverSettings settings) {
        this.compiled = compiled;
        this.settings = settings;
        this.updater = new Updater(compiled);
    }

    /** Takes the names that the settings' rules mention, and warnings to pass on. */
    public static Solution solve(Program program, SolverSettings settings, Set<String> ruled, List<String> warnings) {
        ProgramLayout layout = ProgramLayout.of(program);
        Set<String> names = layout.definitions().stream()
                .filter(one -> !one.deterministic())
                .map(one -> one.statement().name())
                .collect(Collectors.toCollection(TreeSet::new));
        Stream.concat(ruled.stream(), settings.starts().keySet().stream())
                .filter(name -> !names.contains(name))
                .findFirst()
                .ifPresent(name -> {
                    throw new BadInputException(
                            "the " + (ruled.contains(name) ? "rule" : "start") + " for " + name,
                            "no random variable has this name; " + Words.suggest(name, names, "names"));
                });
        settings.starts().forEach((name, values) -> {
            int size = Objects.requireNonNull(layout.arrays().get(name)).size();
            if (values.length != size) {
                throw new BadInputException(
                        "the start for " + name,
                        "it has " + Words.count(values.length, "value") + " for " + Words.count(size, "cell")
                                + "; give one for each, with NA where there is none");
            }
        });
        return new Solver(CompiledGraph.of(Unroller.unroll(layout), settings.rules()), settings)
                .run(new ArrayList<>(warnings));
    }

    private Solution run(List<String> warnings) {
        Run best = best();
        if (!compiled.sites().isEmpty()) {
            Run refined = new PatternSearchSweeps(updater, List.of(), compiled.order(), compiled.sites())
                    .run(best.state(), settings.goal());
            best = refined.trace().isEmpty()
                    ? new Run(best.state(), best.objective(), best.trace(), refined.outcome())
                    : refined;
        }
        if (!best.outcome().converged()) {
            warnings.add("message passing did not converge in "
                    + Words.count(best.outcome().sweeps(), "sweep")
                    + "; allow more, give starting values, or use firmer priors");
        }
        for (Unknown<?, ?> node : compiled.order()) {
            if (node instanceof SampledField field && field.thin(best.state().get(field)) > 0) {
                warnings.add(
                        "the weights of " + Words.count(field.thin(best.state().get(field)), "sampled vector")
                                + " rest on fewer than ten samples; ask for more");
            }
        }
        Conditioning.Mixture mixture = settings.integrate() && best.outcome().converged()
                ? Conditioning.run(updater, best.state(), settings, warnings)
                : null;
        if (mixture == null) {
            mixture = new Conditioning.Mixture(List.of(best.state()), Columns.of(1), best.objective(), List.of());
        }
        return new Solution(
                compiled,
                settings,
                best,
                mixture.states(),
                mixture.weights(),
                mixture.logEvidence(),
                mixture.names(),
                List.copyOf(warnings));
    }

    private Run best() {
        int affordable = (int) Math.max(1, Math.min(MOST_RESTARTS, RESTART_BUDGET / compiled.work()));
        int attempts = settings.restarts() > 0
                ? settings.restarts()
                : Starts.matter(compiled) && settings.starts().isEmpty() ? affordable : 1;
        Run best = null;
        BadInputException refusal = null;
        for (int attempt = 0; attempt < attempts; attempt++) {
            try {
                Run run = attempt(attempt, attempts);
                best = best == null
                                || run.objective()
                                        > best.objective() + settings.goal().tolerance()
                        ? run
                        : best;
            } catch (BadInputException impossible) {
                refusal = refusal == null ? impossible : refusal;
            }
        }
        if (best == null) {
            throw Objects.requireNonNull(refusal);
        }
        return best;
    }

    private Run attempt(int attempt, int attempts) {
        Sweeps.Goal goal = settings.goal();
        Starts starts = new Starts(compiled, settings, attempt);
        Progress progress = (stage, fraction) -> goal.progress().report(stage, (attempt + fraction) / attempts);
        Run run = new PatternSearchSweeps(updater, starts.prelude(), compiled.order(), List.of())
                .run(starts.state(), new Sweeps.Goal(goal.tolerance(), goal.mostSweeps(), progress));
        if (run.trace().isEmpty()) {
            throw new BadInputException(
                    culprit(run.state()),
                    "the log density is not finite where the search starts; check that each parameter stays in its range (a dnorm variable can be negative: truncate it, or use a link), that matrices are positive definite, or give starting values");
        }
        return run;
    }

    /** The first statement whose term is not finite, or else the first variable that its messages leave improper. */
    private String culprit(State start) {
        State state = start.copy();
        for (int index = 0; index < compiled.places().size(); index++) {
            if (Double.isNaN(compiled.graph().fragments().get(index).expectedLogFactor(state))) {
                return compiled.places().get(index);
            }
        }
        for (Unknown<?, ?> node : compiled.order()) {
            try {
                updater.update(node, state);
            } catch (NotPositiveDefiniteException improper) {
                return compiled.unrolled().latents().stream()
                        .filter(latent -> latent.kind() != Latent.Kind.DISCRETE
                                && compiled.wiring().node(latent).equals(node))
                        .map(latent -> latent.statement().place())
                        .findFirst()
                        .orElse("the model");
            }
        }
        return IntStream.range(0, compiled.places().size())
                .filter(index ->
                        !Double.isFinite(compiled.graph().fragments().get(index).expectedLogFactor(state)))
                .mapToObj(compiled.places()::get)
                .findFirst()
                .orElse("the model");
    }
}
