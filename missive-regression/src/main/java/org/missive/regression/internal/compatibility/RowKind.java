package org.missive.regression.internal.compatibility;

import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.likelihood.AutoregressiveLikelihood;
import org.missive.core.internal.likelihood.AutoregressiveNoise;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.likelihood.JointLikelihood;
import org.missive.core.internal.likelihood.LatentScores;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.likelihood.WorkingCorrelation;
import org.missive.core.internal.sampling.LatentRows;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.term.FunctionalTerm;

/** The kinds of fragment that a response's rows become. */
public enum RowKind {
    GAUSSIAN(GaussianLikelihood.TRAITS),
    LATENT_NORMAL(RowLikelihood.TRAITS),
    OTHER_DENSITY(LatentRows.UNSUITED),
    LOSS(RowLikelihood.LOSS),
    SEVERAL_PREDICTORS(JointLikelihood.TRAITS),
    AUTOREGRESSIVE(AutoregressiveLikelihood.TRAITS),
    AUTOREGRESSIVE_NOISE(AutoregressiveNoise.TRAITS),
    WORKING_CORRELATION(WorkingCorrelation.TRAITS),
    LATENT_SCORES(LatentScores.TRAITS);

    @SuppressWarnings("ImmutableEnumChecker") // a record of a name and an immutable map
    private final Traits traits;

    RowKind(Traits traits) {
        this.traits = traits;
    }

    public static RowKind of(Response response) {
        FamilyAndLink likelihood = response.likelihood();
        if (response.serialOrder() > 0) {
            return response.isConjugate()
                    ? AUTOREGRESSIVE
                    : likelihood.isGaussian() ? AUTOREGRESSIVE_NOISE : WORKING_CORRELATION;
        }
        if (response.predictors().size() > 1) {
            return SEVERAL_PREDICTORS;
        }
        if (response.location().layout().functionalTerms().values().stream().anyMatch(FunctionalTerm::latent)) {
            return LATENT_SCORES;
        }
        if (likelihood.isGaussian()) {
            return GAUSSIAN;
        }
        return likelihood.isClassifier()
                ? LOSS
                : LatentRows.suits(likelihood.anyDensity()) ? LATENT_NORMAL : OTHER_DENSITY;
    }

    public Traits traits() {
        return traits;
    }

    /** Whether a model is a single response with plain Gaussian rows, which need no rule. */
    public static boolean isOneGaussian(RegressionModel model) {
        return model.responses().size() == 1 && of(model.responses().get(0)) == GAUSSIAN;
    }
}
