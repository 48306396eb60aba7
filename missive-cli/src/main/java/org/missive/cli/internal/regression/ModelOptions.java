package org.missive.cli.internal.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Family;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Link;
import org.missive.regression.Priors;
import org.missive.regression.Rule;
import picocli.CommandLine.Option;

/** The options that say which model to fit, in a batch or on a stream. */
public final class ModelOptions {
    @Option(
            names = "--family",
            paramLabel = "NAME",
            description =
                    "gaussian (default), binomial, poisson, negbinomial, gamma, student, quasipoisson, quasibinomial or hinge; for several responses, a list with commas.")
    String family = "gaussian";

    @Option(names = "--link", paramLabel = "NAME", description = "For binomial: logit (default), probit or cloglog.")
    @Nullable
    String link;

    @Option(
            names = "--rule",
            paramLabel = "NAME",
            description = "How a row becomes a message: ep, gva, polya-gamma, albert-chib, jensen or laplace.")
    @Nullable
    String rule;

    @Option(names = "--priors", paramLabel = "SET", description = "default or diffuse.")
    String priors = "default";

    @Option(
            names = "--prior",
            paramLabel = "PRIOR",
            description = "One prior, such as 'age ~ normal(0, 1)'. May be repeated.")
    List<String> statements = new ArrayList<>();

    @Option(names = "--weights", paramLabel = "COL", description = "A column of weights.")
    @Nullable
    public String weights;

    @Option(names = "--seed", paramLabel = "N", description = "The seed (default 1).")
    long seed = 1;

    @Option(names = "--threads", paramLabel = "N", description = "The most threads to use (default: all cores).")
    @Nullable
    Integer threads;

    public FitOptions options() {
        FitOptions options = FitOptions.of(Arrays.stream(family.split(",", -1))
                        .map(name -> Spelling.parse(Family.class, name.strip(), "--family"))
                        .toList())
                .withPriors(Spelling.parse(Priors.class, priors, "--priors"))
                .withSeed(seed);
        options = link == null ? options : options.withLink(Spelling.parse(Link.class, link, "--link"));
        options = rule == null ? options : options.withRule(Spelling.parse(Rule.class, rule, "--rule"));
        options = weights == null ? options : options.withWeights(weights);
        options = threads == null ? options : options.withThreads(threads);
        for (String statement : statements) {
            options = options.withPrior(statement);
        }
        return options;
    }

    public Workers workers() {
        return threads == null ? Workers.allCores() : new Workers(threads);
    }

    /** Whether a fit has the family and any link that these options name. */
    public boolean agreesWith(Fit fit) {
        return Spelling.of(fit.family()).equalsIgnoreCase(family)
                && (link == null || Spelling.of(fit.link()).equalsIgnoreCase(link));
    }
}
