package org.missive.regression.internal.fit;

import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.internal.rule.AlbertChib;
import org.missive.core.internal.rule.ExpectationPropagation;
import org.missive.core.internal.rule.GaussianVariational;
import org.missive.core.internal.rule.PolyaGamma;
import org.missive.core.internal.rule.RowRule;
import org.missive.core.internal.util.Spelling;
import org.missive.regression.Rule;
import org.missive.regression.internal.model.Likelihood;

/** Which row rules go with which methods and families. */
final class Pairings {
    private Pairings() {}

    /** The rule to use: the one asked for if it fits, else the method's default. */
    static Rule choose(Settings settings, List<Rule> offered) {
        Likelihood likelihood = settings.likelihood();
        Rule asked = settings.rule();
        List<Rule> possible = offered.stream()
                .filter(rule -> of(rule).suits(likelihood.anyDensity()))
                .toList();
        if (asked != null && !possible.contains(asked)) {
            throw new BadInputException(
                    "rule " + Spelling.of(asked),
                    "it does not go with method " + Spelling.of(settings.method()) + " for the "
                            + Spelling.of(likelihood.family()) + " family with the " + Spelling.of(likelihood.link())
                            + " link; the rules that do are " + Spelling.list(possible));
        }
        return asked == null ? possible.get(0) : asked;
    }

    static RowRule of(Rule rule) {
        return switch (rule) {
            case EP -> new ExpectationPropagation();
            case GVA -> new GaussianVariational();
            case POLYA_GAMMA -> new PolyaGamma();
            case ALBERT_CHIB -> new AlbertChib();
        };
    }
}
