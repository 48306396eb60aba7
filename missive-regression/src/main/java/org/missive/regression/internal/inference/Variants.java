package org.missive.regression.internal.inference;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.LikelihoodFragment;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.training.FitSettings;

/** A model with one part changed. */
final class Variants {
    /** The standard deviation of a standardized coefficient's prior that stands for none. */
    private static final double FLAT = 1e5;

    private Variants() {}

    /** The model with no priors on its coefficients, except those that hold aliased ones at zero. */
    static CompiledModel flat(CompiledModel compiled, FitSettings settings) {
        if (!settings.priors().statements().isEmpty()) {
            throw Pairings.refusal(settings, "it uses no priors; leave out the prior, or use auto or gibbs");
        }
        ModelPriors given = compiled.priors();
        ModelPriors priors = new ModelPriors(
                given.coefficients().stream()
                        .map(part -> given.aliased().contains(part.coefficient())
                                ? part
                                : GaussianPrior.Part.on(part.coefficient(), 0, FLAT))
                        .toList(),
                given.positives(),
                given.aliased());
        return new CompiledModel(
                compiled.source(),
                compiled.nodes(),
                priors,
                compiled.rule(),
                compiled.compatibility(),
                compiled.likelihoods(),
                Graphs.of(compiled.nodes(), priors, compiled.likelihoods()),
                compiled.start());
    }

    /** The log density of each coefficient's prior in a {@link #flat} model. */
    static double logFlatDensity() {
        return Normal.logDensity(0) - Math.log(FLAT);
    }

    /** The model coefficients that have no penalty and are not aliased, in order. */
    static int[] unpenalized(CompiledModel compiled) {
        return compiled.priors().coefficients().stream()
                .mapToInt(GaussianPrior.Part::coefficient)
                .filter(index -> !compiled.priors().aliased().contains(index))
                .sorted()
                .toArray();
    }

    /** The model with another rule for its rows, if they need one. */
    static CompiledModel ruled(CompiledModel compiled, Rule rule) {
        List<LikelihoodFragment> ruled = compiled.likelihoods().stream()
                .map(rows -> rows.withRule(Pairings.of(rule)))
                .toList();
        if (ruled.equals(compiled.likelihoods())) {
            return compiled;
        }
        State start = compiled.start().copy();
        compiled.graph().sites().stream().filter(site -> !ruled.contains(site)).forEach(start::forget);
        return new CompiledModel(
                compiled.source(),
                compiled.nodes(),
                compiled.priors(),
                rule,
                compiled.compatibility(),
                ruled,
                Graphs.of(compiled.nodes(), compiled.priors(), ruled),
                start);
    }

    /** A number for each of the root's model coefficients: one for the linear terms, and one for each other term. */
    static int[] terms(CompiledModel compiled) {
        Nodes nodes = compiled.nodes();
        int[] terms = new int[nodes.coefficients().size()];
        int term = 0;
        for (Nodes.Curve curve : nodes.curves()) {
            Arrays.fill(
                    terms,
                    curve.place().model(),
                    curve.place().model() + curve.term().form().size(),
                    ++term);
        }
        RegressionModel model = compiled.model();
        for (int g = 0; g < model.terms().groupings().size(); g++) {
            int first = model.layout().grouping(g).model();
            Arrays.fill(terms, first, first + model.terms().groupings().get(g).size(), ++term);
        }
        return Arrays.copyOfRange(terms, nodes.coefficients().pattern().rootStart(), terms.length);
    }
}
