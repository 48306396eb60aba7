package org.missive.regression.internal.inference;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.missive.core.BadInputException;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.rule.AlbertChib;
import org.missive.core.internal.rule.ExpectationPropagation;
import org.missive.core.internal.rule.GaussianVariational;
import org.missive.core.internal.rule.Jensen;
import org.missive.core.internal.rule.Laplace;
import org.missive.core.internal.rule.PolyaGamma;
import org.missive.core.internal.rule.RowRule;
import org.missive.core.internal.util.Spelling;
import org.missive.regression.Factorization;
import org.missive.regression.Method;
import org.missive.regression.Rule;
import org.missive.regression.internal.compatibility.Compatibility;
import org.missive.regression.internal.compatibility.RowKind;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.MethodOptions;

/** Which rules and options go with which methods. */
public final class Pairings {
    private Pairings() {}

    /** The rule to use: the one asked for if it fits, else the method's default. */
    public static Rule choose(FitSettings settings, RegressionModel model, List<Rule> offered) {
        List<FamilyAndLink> ruled = model.principalResponses().stream()
                .filter(response -> !response.likelihood().isGaussian() || RowKind.isOneGaussian(model))
                .map(Response::likelihood)
                .toList();
        Rule asked = settings.rule();
        List<Rule> possible = offered.stream()
                .filter(rule -> ruled.stream().allMatch(likelihood -> of(rule).suits(likelihood.anyDensity())))
                .toList();
        if (asked != null && !possible.contains(asked)) {
            throw new BadInputException(
                    "rule " + Spelling.of(asked),
                    "it does not go with method " + Spelling.of(settings.method()) + " for "
                            + (model.responses().size() == 1
                                    ? model.responses().get(0).likelihood().describe()
                                    : "every formula of this model")
                            + "; "
                            + (possible.isEmpty()
                                    ? "leave it out"
                                    : "the rules that do are " + Spelling.list(possible)));
        }
        // Where no rule is on offer the method reads none, so any will do.
        return asked != null ? asked : possible.isEmpty() ? Rule.GVA : possible.get(0);
    }

    /** The inference for the settings, which must have the options that were given. */
    public static Inference inference(FitSettings settings, Compatibility model) {
        Inference inference = Inference.of(settings.method());
        MethodOptions options = settings.options();
        Factorization factorization = options.factorization();
        if (factorization != null && !inference.factorizations().contains(factorization)) {
            throw refusal(
                    settings,
                    "it does not have the factorization " + Spelling.of(factorization) + "; leave it out, or use "
                            + methods(other -> other.factorizations().contains(factorization)));
        }
        if (factorization != null && factorization != Factorization.NONE) {
            model.require(Capability.INDEPENDENT_TERMS, "factorization " + Spelling.of(factorization), "leave it out");
        }
        if (settings.method() != Method.GIBBS && (options.chains() != null || options.draws() != null)) {
            throw refusal(settings, "it runs no chains; leave out the numbers of chains and draws, or use gibbs");
        }
        return inference;
    }

    /** The error for a method that cannot fit a model, given the cause and the remedy. */
    public static BadInputException refusal(FitSettings settings, String why) {
        return new BadInputException("method " + Spelling.of(settings.method()), why);
    }

    private static String methods(Predicate<Inference> test) {
        return Spelling.list(Arrays.stream(Method.values())
                .filter(method -> test.test(Inference.of(method)))
                .toList());
    }

    public static RowRule of(Rule rule) {
        return switch (rule) {
            case EP -> new ExpectationPropagation();
            case GVA -> new GaussianVariational();
            case POLYA_GAMMA -> new PolyaGamma();
            case ALBERT_CHIB -> new AlbertChib();
            case JENSEN -> new Jensen();
            case LAPLACE -> new Laplace();
        };
    }
}
