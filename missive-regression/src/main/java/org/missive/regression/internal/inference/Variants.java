package org.missive.regression.internal.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.training.Settings;

/** A problem with one part changed. */
final class Variants {
    /** The standard deviation of a standardized coefficient's prior that stands for none. */
    private static final double FLAT = 1e5;

    private Variants() {}

    /** The problem with no priors on its coefficients, except those that hold aliased ones at zero. */
    static Problem flat(Problem problem, Settings settings) {
        if (!settings.priors().statements().isEmpty()) {
            throw Pairings.refusal(settings, "it uses no priors; leave out the prior, or use auto or gibbs");
        }
        ModelPriors given = problem.priors();
        ModelPriors priors = new ModelPriors(
                given.coefficients().stream()
                        .map(part -> given.aliased().contains(part.coefficient())
                                ? part
                                : GaussianPrior.Part.on(part.coefficient(), 0, FLAT))
                        .toList(),
                given.positives(),
                given.aliased());
        return new Problem(
                problem.training(),
                problem.nodes(),
                priors,
                problem.rule(),
                problem.likelihood(),
                Graphs.of(problem.nodes(), priors, problem.likelihood()),
                problem.start());
    }

    /** The log density of each coefficient's prior in a {@link #flat} problem. */
    static double logFlatDensity() {
        return Normal.logDensity(0) - Math.log(FLAT);
    }

    /** The model coefficients that have no penalty and are not aliased, in order. */
    static int[] unpenalized(Problem problem) {
        return problem.priors().coefficients().stream()
                .mapToInt(GaussianPrior.Part::coefficient)
                .filter(index -> !problem.priors().aliased().contains(index))
                .sorted()
                .toArray();
    }

    /** The problem with another rule for its rows, if they need one. */
    static Problem ruled(Problem problem, Rule rule, Settings settings) {
        if (!(problem.likelihood() instanceof RowLikelihood given)) {
            return problem;
        }
        Nodes nodes = problem.nodes();
        RowLikelihood rows = new RowLikelihood(
                nodes.coefficients(), nodes.scalars(), given.rows(), Pairings.of(rule), settings.workers());
        return new Problem(
                problem.training(),
                nodes,
                problem.priors(),
                rule,
                rows,
                Graphs.of(nodes, problem.priors(), rows),
                new State());
    }

    /** The problem's fragments, with another in place of its likelihood. */
    static List<Fragment> fragments(Problem problem, Fragment likelihood) {
        List<Fragment> fragments = new ArrayList<>(problem.graph().fragments());
        fragments.set(fragments.indexOf(problem.likelihood()), likelihood);
        return fragments;
    }

    /** A number for each of the root's model coefficients: one for the linear terms, and one for each other term. */
    static int[] terms(Problem problem) {
        Nodes nodes = problem.nodes();
        int[] terms = new int[nodes.coefficients().size()];
        int term = 0;
        for (Nodes.Curve curve : nodes.curves()) {
            Arrays.fill(
                    terms,
                    curve.place().model(),
                    curve.place().model() + curve.term().form().size(),
                    ++term);
        }
        Model model = problem.training().model();
        for (int g = 0; g < model.predictor().groupings().size(); g++) {
            int first = model.layout().grouping(g).model();
            Arrays.fill(
                    terms, first, first + model.predictor().groupings().get(g).size(), ++term);
        }
        return Arrays.copyOfRange(terms, nodes.coefficients().pattern().rootStart(), terms.length);
    }
}
