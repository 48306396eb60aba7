package org.missive.models.general;

import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.missive.core.BadInputException;
import org.missive.core.Progress;
import org.missive.core.internal.rule.ExpectationPropagation;
import org.missive.core.internal.rule.Laplace;
import org.missive.core.internal.rule.RowRule;
import org.missive.core.internal.schedule.Sweeps;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.factor.Rules;
import org.missive.models.internal.program.Program;
import org.missive.models.internal.solve.SolvedPosterior;
import org.missive.models.internal.solve.Solver;
import org.missive.models.internal.solve.SolverSettings;

/** How a general model is inferred. Options are immutable; each {@code with} method returns a changed copy. */
public final class InferOptions {

    private final Values values;

    /** Changed only while a copy is being made. */
    private static final class Values {
        private long seed = 1;
        private Workers workers = Workers.allCores();
        private Sweeps.Goal goal = new Sweeps.Goal(1e-6, 5000, Progress.SILENT);
        private boolean toleranceGiven;
        private int restarts;
        private int draws = 4000;
        private boolean integration = true;
        private boolean factorized;
        private boolean loopy;
        private final Map<String, FactorRule> rules = new TreeMap<>();
        private final Map<String, double[]> starts = new TreeMap<>();
    }

    private InferOptions(Values values) {
        this.values = values;
    }

    /** Returns the defaults: seed 1, all processors, at most 5,000 sweeps to a tolerance of 10⁻⁶, and 4,000 draws. */
    public static InferOptions defaults() {
        return new InferOptions(new Values());
    }

    private InferOptions with(Consumer<Values> change) {
        Values copy = new Values();
        copy.seed = values.seed;
        copy.workers = values.workers;
        copy.goal = values.goal;
        copy.toleranceGiven = values.toleranceGiven;
        copy.restarts = values.restarts;
        copy.draws = values.draws;
        copy.integration = values.integration;
        copy.factorized = values.factorized;
        copy.loopy = values.loopy;
        copy.rules.putAll(values.rules);
        copy.starts.putAll(values.starts);
        change.accept(copy);
        return new InferOptions(copy);
    }

    private static int atLeast(int least, int value, String what) {
        if (value < least) {
            throw new BadInputException("the number of " + what, "it must be at least " + least + ", not " + value);
        }
        return value;
    }

    /** Sets the seed of the starts, the samples and the draws. */
    public InferOptions withSeed(long seed) {
        return with(copy -> copy.seed = seed);
    }

    /** Returns the seed. */
    public long seed() {
        return values.seed;
    }

    /** Returns the number of starts, if one was set. */
    public OptionalInt restarts() {
        return values.restarts > 0 ? OptionalInt.of(values.restarts) : OptionalInt.empty();
    }

    /** Sets the number of threads, which does not affect the result. */
    public InferOptions withThreads(int threads) {
        return with(copy -> copy.workers = new Workers(atLeast(1, threads, "threads")));
    }

    /** Sets the most sweeps from each start. */
    public InferOptions withMostSweeps(int sweeps) {
        return with(copy ->
                copy.goal = new Sweeps.Goal(copy.goal.tolerance(), atLeast(1, sweeps, "sweeps"), copy.goal.progress()));
    }

    /** Sets the estimated gain still to come, in units of log evidence, at which sweeping ends. With 0, every sweep is made. */
    public InferOptions withTolerance(double tolerance) {
        if (!(tolerance >= 0 && Double.isFinite(tolerance))) {
            throw new BadInputException("the tolerance", "it must be a number from 0, not " + tolerance);
        }
        return with(copy -> {
            copy.goal = new Sweeps.Goal(tolerance, copy.goal.mostSweeps(), copy.goal.progress());
            copy.toleranceGiven = true;
        });
    }

    /** Returns the tolerance, if one was set. */
    public OptionalDouble tolerance() {
        return values.toleranceGiven ? OptionalDouble.of(values.goal.tolerance()) : OptionalDouble.empty();
    }

    /** Sets who hears of progress. */
    public InferOptions withProgress(Progress progress) {
        return with(copy -> copy.goal = new Sweeps.Goal(copy.goal.tolerance(), copy.goal.mostSweeps(), progress));
    }

    /** Sets the number of seeded starts, of which the best is kept. By default small mixtures and products get up to 8, and other models one. */
    public InferOptions withRestarts(int restarts) {
        return with(copy -> copy.restarts = atLeast(1, restarts, "restarts"));
    }

    /** Sets the number of draws behind the marginals of deterministic and predicted variables. */
    public InferOptions withDraws(int draws) {
        return with(copy -> copy.draws = atLeast(2, draws, "draws"));
    }

    /** Sets whether a small model's scalar parameters, such as its variances, are integrated over after message passing. By default they are. */
    public InferOptions withIntegration(boolean integration) {
        return with(copy -> copy.integration = integration);
    }

    /** Sets whether {@link FactorRule#VMP} is the rule of every factor that is given no other, which makes the posterior fully factorized. */
    public InferOptions withFactorized(boolean factorized) {
        return with(copy -> copy.factorized = factorized);
    }

    /** Sets whether discrete networks use loopy propagation even where a junction tree would fit. */
    public InferOptions withLoopy(boolean loopy) {
        return with(copy -> copy.loopy = loopy);
    }

    /** Sets the rule of the variable or factor with a name. */
    public InferOptions withRule(String name, FactorRule rule) {
        return with(copy -> copy.rules.put(name, rule));
    }

    /** Sets where a variable starts: a value for each of its cells, or NaN for the default. The values are copied. */
    public InferOptions withStart(String name, double... start) {
        return with(copy -> copy.starts.put(name, start.clone()));
    }

    /** Sets where each variable in a file of initial values starts. */
    public InferOptions withStarts(BugsData starts) {
        return with(copy -> starts.arrays().forEach((name, array) -> copy.starts.put(name, array.values())));
    }

    Posterior solve(Program program, List<String> warnings) {
        Set<String> points = new TreeSet<>();
        Map<String, RowRule> sited = new TreeMap<>();
        values.rules.forEach((name, rule) -> {
            if (rule == FactorRule.EM) {
                points.add(name);
            } else if (rule == FactorRule.EP || rule == FactorRule.LAPLACE) {
                sited.put(name, rule == FactorRule.EP ? new ExpectationPropagation() : new Laplace());
            }
        });
        Predicate<String> factorized =
                name -> values.rules.containsKey(name) ? values.rules.get(name) == FactorRule.VMP : values.factorized;
        Rules rules = new Rules(factorized, points, sited, values.loopy, values.seed, values.workers);
        SolverSettings settings = new SolverSettings(
                rules, values.goal, values.restarts, values.integration, values.draws, values.starts);
        return new SolvedPosterior(Solver.solve(program, settings, values.rules.keySet(), warnings));
    }
}
