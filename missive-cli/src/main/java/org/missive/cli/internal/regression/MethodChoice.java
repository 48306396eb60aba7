package org.missive.cli.internal.regression;

import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Spelling;
import org.missive.regression.Factorization;
import org.missive.regression.FitOptions;
import org.missive.regression.Method;
import picocli.CommandLine.Option;

/** The options that choose the method of a batch fit. */
final class MethodChoice {
    @Option(
            names = "--method",
            paramLabel = "NAME",
            description = "auto (default), vmp, ep, reml, ml, gcv, aic, aicc, cp, cv, gibbs, sivi or simfvi.")
    String method = "auto";

    @Option(
            names = "--factorize",
            paramLabel = "HOW",
            description = "For vmp: none (default), terms or rotated. For ml: none (default) or terms."
                    + " For gibbs: rotated (default where it applies) or none.")
    @Nullable
    String factorization;

    @Option(names = "--chains", paramLabel = "N", description = "For gibbs: the number of chains (default 4).")
    @Nullable
    Integer chains;

    @Option(names = "--draws", paramLabel = "N", description = "For gibbs: the draws to keep in all (default 4000).")
    @Nullable
    Integer draws;

    FitOptions appliedTo(FitOptions given) {
        FitOptions options = given.withMethod(Spelling.parse(Method.class, method, "--method"));
        options = factorization == null
                ? options
                : options.withFactorization(Spelling.parse(Factorization.class, factorization, "--factorize"));
        options = chains == null ? options : options.withChains(chains);
        return draws == null ? options : options.withDraws(draws);
    }
}
