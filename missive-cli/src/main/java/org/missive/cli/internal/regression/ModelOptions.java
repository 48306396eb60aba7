package org.missive.cli.internal.regression;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Workers;
import org.missive.regression.FitOptions;
import org.missive.regression.Link;
import org.missive.regression.Priors;
import org.missive.regression.Rule;
import org.missive.regression.internal.family.Families;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.family.ResponseFamily;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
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
        FitOptions options = FitOptions.named(
                        families().stream().map(ResponseFamily::name).collect(Collectors.joining(",")))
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

    private List<ResponseFamily> families() {
        return Families.allNamed(family, "--family");
    }

    /** Whether a model's responses have the families and any link that these options name. */
    public boolean agreesWith(RegressionModel model) {
        List<FamilyAndLink> own =
                model.responses().stream().map(Response::likelihood).toList();
        List<FamilyAndLink> asked =
                FamilyAndLink.ofEach(families(), link == null ? null : Spelling.parse(Link.class, link, "--link"));
        return (asked.size() == 1 || asked.size() == own.size())
                && IntStream.range(0, own.size())
                        .allMatch(k -> link == null
                                ? own.get(k)
                                        .family()
                                        .equals(asked.get(k % asked.size()).family())
                                : own.get(k).equals(asked.get(k % asked.size())));
    }
}
