package org.missive.regression;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.Progress;
import org.missive.core.internal.util.Workers;
import org.missive.data.ReadOptions;
import org.missive.regression.internal.family.Families;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.family.ResponseFamily;
import org.missive.regression.internal.prior.PriorChoice;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.MethodOptions;

/** How to fit. Options are immutable: each {@code with} method returns a changed copy. */
public final class FitOptions {
    private static final FitOptions DEFAULTS = new FitOptions(new Values());

    private final Values values;

    private FitOptions(Values values) {
        this.values = values;
    }

    /** Returns the options of a Gaussian fit with default priors, on all cores. */
    public static FitOptions defaults() {
        return DEFAULTS;
    }

    /** Returns the default options for a family, which holds for every response. */
    public static FitOptions of(Family family) {
        return of(List.of(family));
    }

    /** Returns the default options for several responses, with a family for each in the order of their formulas. */
    public static FitOptions of(List<Family> families) {
        return ofAll(families.stream().map(Families::of).toList());
    }

    /** Returns the default options for families by name, with commas between them, as in {@code "gaussian,binomial"}. */
    public static FitOptions named(String families) {
        return ofAll(Families.allNamed(families, "family"));
    }

    private static FitOptions ofAll(List<ResponseFamily> families) {
        if (families.isEmpty()) {
            throw new BadInputException("family", "there is none; give one for all responses, or one for each");
        }
        return DEFAULTS.with(copy -> copy.families = List.copyOf(families));
    }

    /** Sets the link. Each family has a default; of several responses, those whose family has this link get it. */
    public FitOptions withLink(Link link) {
        return with(copy -> copy.link = link);
    }

    /** Sets the method. */
    public FitOptions withMethod(Method method) {
        return with(copy -> copy.method = Objects.requireNonNull(method));
    }

    /** Sets the row rule. Each method has a default. */
    public FitOptions withRule(Rule rule) {
        return with(copy -> copy.rule = rule);
    }

    /** Sets how the method divides the coefficients. Each method has a default. */
    public FitOptions withFactorization(Factorization factorization) {
        return with(copy -> copy.factorization = factorization);
    }

    /** Sets the number of chains of {@link Method#GIBBS}. The default is 4. */
    public FitOptions withChains(int chains) {
        if (chains < 1 || chains > 1000) {
            throw new BadInputException("chains", "it is " + chains + "; give from 1 to 1000");
        }
        return with(copy -> copy.chains = chains);
    }

    /** Sets how many draws {@link Method#GIBBS} keeps from all its chains together. The default is 4000. */
    public FitOptions withDraws(int draws) {
        if (draws < 100 || draws > 1_000_000) {
            throw new BadInputException("draws", "it is " + draws + "; give from 100 to 1000000");
        }
        return with(copy -> copy.draws = draws);
    }

    /** Chooses the priors of all parameters that {@link #withPrior} does not name. */
    public FitOptions withPriors(Priors priors) {
        return with(copy -> copy.priors = Objects.requireNonNull(priors));
    }

    /** Adds the prior of one parameter, in the data's units, such as {@code "Days ~ normal(10, 5)"}. */
    public FitOptions withPrior(String statement) {
        List<String> statements = new ArrayList<>(values.statements);
        statements.add(statement);
        return with(copy -> copy.statements = List.copyOf(statements));
    }

    /** Names a column of weights: inverse variances for a Gaussian response, and frequencies for the others. */
    public FitOptions withWeights(String column) {
        return with(copy -> copy.weights = column);
    }

    /** Sets the seed of the fit's own random choices. The default is 1. */
    public FitOptions withSeed(long seed) {
        return with(copy -> copy.seed = seed);
    }

    /** Sets whether to score each row against the others, for comparing fits. It is on by default, and costs a pass. */
    public FitOptions withLeaveOneOut(boolean wanted) {
        return with(copy -> copy.leaveOneOut = wanted);
    }

    /** Limits the number of threads. The result does not depend on it. */
    public FitOptions withThreads(int threads) {
        if (threads < 1) {
            throw new BadInputException("threads", "it is " + threads + "; give 1 or more");
        }
        return with(copy -> copy.threads = threads);
    }

    /** Sets how a file or a stream is read. It has no effect on the fit of a table. */
    public FitOptions withReading(ReadOptions reading) {
        return with(copy -> copy.reading = Objects.requireNonNull(reading));
    }

    /** Sets who hears of the fit's progress. */
    public FitOptions withProgress(Progress progress) {
        return with(copy -> copy.progress = Objects.requireNonNull(progress));
    }

    ReadOptions reading() {
        return values.reading;
    }

    List<FamilyAndLink> likelihoods() {
        return FamilyAndLink.ofEach(values.families, values.link);
    }

    FitSettings settings() {
        return new FitSettings(
                values.method,
                values.rule,
                new MethodOptions(values.factorization, values.chains, values.draws),
                new PriorChoice(values.priors, values.statements),
                values.weights,
                values.seed,
                values.leaveOneOut,
                values.threads > 0 ? new Workers(values.threads) : Workers.allCores(),
                values.progress);
    }

    private FitOptions with(Consumer<Values> change) {
        Values copy = values.clone();
        change.accept(copy);
        return new FitOptions(copy);
    }

    /** Changed only before it is stored in a final field, which publishes it safely. */
    private static final class Values implements Cloneable {
        List<ResponseFamily> families = List.of(Families.of(Family.GAUSSIAN));

        @Nullable
        Link link;

        Method method = Method.AUTO;

        @Nullable
        Rule rule;

        @Nullable
        Factorization factorization;

        @Nullable
        Integer chains;

        @Nullable
        Integer draws;

        Priors priors = Priors.DEFAULT;
        List<String> statements = List.of();

        @Nullable
        String weights;

        ReadOptions reading = ReadOptions.defaults();
        long seed = 1;
        boolean leaveOneOut = true;
        int threads;
        Progress progress = Progress.SILENT;

        @Override
        protected Values clone() {
            try {
                return (Values) super.clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }
}
