package org.missive.regression.internal.latent;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.missive.core.internal.likelihood.LatentScores;
import org.missive.core.internal.rule.RowRule;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Factorization;
import org.missive.regression.Method;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.FrozenTerms;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.term.FunctionalTerm;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.ModelFormula;
import org.missive.regression.internal.training.ResponseFormula;
import org.missive.regression.internal.training.ResponseRows;

/** Decides which curves have latent scores, and makes the fragment of their rows. */
public final class LatentCurves {
    private LatentCurves() {}

    /**
     * The model with latent scores wherever a formula asks for them and the method can integrate them out. Rows that are tied
     * together or incomplete, or have a formula for a parameter, take the scores' means.
     */
    public static RegressionModel of(
            RegressionModel model, ModelFormula formula, Set<String> inferred, FitSettings settings) {
        Factorization factorization = settings.options().factorization();
        boolean integrated = (settings.method() == Method.AUTO || settings.method() == Method.VMP)
                && (factorization == null || factorization == Factorization.NONE);
        Predicate<ResponseFormula> latent = response -> integrated
                && FunctionalTerm.asksLatent(response.equation().plain().right())
                && response.role() == Response.Role.RESPONSE
                && response.predictors().size() == 1
                && response.equation().serial() == null
                && Collections.disjoint(response.columns(), inferred);
        if (formula.responses().stream().noneMatch(latent)) {
            return model;
        }
        List<Response.Definition> responses = new ArrayList<>();
        for (ResponseFormula response : formula.responses()) {
            Response.Definition frozen = model.responses().get(responses.size()).definition();
            responses.add(latent.test(response) ? frozen.withTerms(LatentCurves::withLatentScores) : frozen);
        }
        return new RegressionModel(model.formula(), model.schema(), responses);
    }

    private static FrozenTerms withLatentScores(FrozenTerms terms) {
        List<PenalizedTerm> smooths = terms.smooths().stream()
                .map(term -> term instanceof FunctionalTerm curve ? curve.asLatent() : term)
                .toList();
        return new FrozenTerms(terms.linear(), smooths, terms.groupings(), terms.eliminated(), terms.offsets());
    }

    public static LatentScores fragment(ResponseRows rows, Nodes nodes, RowRule rule, Workers workers) {
        Response response = rows.response();
        List<LatentScores.Spreads> spreads = response.location().layout().functionalTerms().entrySet().stream()
                .filter(term -> term.getValue().latent())
                .map(term -> term.getValue().sharedSpreads(rows.frame(), term.getKey()))
                .toList();
        LatentScores.Family family = new LatentScores.Family(
                response.isConjugate() ? nodes.noise(response) : null, nodes.scalars(response), rule);
        return new LatentScores(
                nodes.coefficients(),
                family,
                response.rows(rows.design(nodes.coefficients().pattern()), rows.data()),
                spreads,
                workers);
    }
}
