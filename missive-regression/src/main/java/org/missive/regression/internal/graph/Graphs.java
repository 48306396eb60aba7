package org.missive.regression.internal.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.graph.Bundle;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.likelihood.Autoregression;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.prior.GatedBelief;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.core.internal.prior.IteratedInverseWishart;
import org.missive.core.internal.prior.ScalarPrior;
import org.missive.core.internal.prior.ScalePrior;
import org.missive.regression.internal.penalty.Penalized;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.prior.PriorDistribution;

/** Joins a model's priors and likelihoods into a factor graph. */
public final class Graphs {
    private Graphs() {}

    public static FactorGraph of(Nodes nodes, ModelPriors priors, List<? extends Fragment> likelihoods) {
        List<Fragment> fragments = new ArrayList<>();
        likelihoods.forEach(
                rows -> fragments.addAll(rows instanceof Bundle bundle ? bundle.fragments() : List.of(rows)));
        nodes.serials()
                .forEach(serial ->
                        serial.correlations().forEach(node -> fragments.add(Autoregression.uniformPrior(node))));
        fragments.add(new GaussianPrior(nodes.coefficients(), priors.coefficients()));
        for (Nodes.Variation variation : nodes.variations()) {
            List<String> names = IntStream.range(0, variation.effects().size())
                    .mapToObj(variation::sdName)
                    .toList();
            fragments.add(variation.penalty());
            fragments.addAll(covariancePrior(variation.node(), names, variation.units(), priors));
        }
        for (Penalized penalty : nodes.penalties()) {
            fragments.add(penalty.prior());
            fragments.addAll(penalty.support());
            for (Penalized.Scale scale : penalty.scales()) {
                fragments.addAll(covariancePrior(scale.node(), List.of(scale.name()), new double[] {1}, priors));
            }
        }
        GatedBelief.of(nodes.coefficients(), nodes.priorSites()).ifPresent(fragments::add);
        for (Nodes.FamilyParameter parameter : nodes.family()) {
            if (parameter.node() instanceof ScalarNode scalar) {
                PriorDistribution prior = priors.of(parameter.name());
                fragments.add(new ScalarPrior(
                        scalar,
                        prior.logDensity(parameter.unit(), scalar.range().lower())));
            } else {
                fragments.addAll(covariancePrior(
                        (CovarianceNode) parameter.node(),
                        List.of(parameter.name()),
                        new double[] {parameter.unit()},
                        priors));
            }
        }
        // The penalty of groups that are eliminated on a cluster has no coefficients here, and would misjudge its
        // curvature.
        fragments.removeIf(fragment -> fragment instanceof GaussianPenalty penalty && penalty.starts().length == 0);
        return new FactorGraph(fragments, nodes.hyperparameters());
    }

    private static List<Fragment> covariancePrior(
            CovarianceNode node, List<String> names, double[] units, ModelPriors priors) {
        PriorDistribution first = priors.of(names.get(0));
        if (first.isBounded()) {
            throw new BadInputException(
                    "the prior of " + names.get(0), "a standard deviation cannot have hard limits; use lognormal");
        }
        if (node.order() == 1 && !first.isHalfT()) {
            return List.of(new ScalePrior(node, first.logDensity(units[0], 0)));
        }
        double[] scales = new double[node.order()];
        for (int k = 0; k < scales.length; k++) {
            PriorDistribution prior = priors.of(names.get(k));
            if (!prior.isHalfT() || prior.argument(0) != first.argument(0)) {
                throw new BadInputException(
                        "the priors of " + String.join(" and ", names),
                        "correlated effects share a Huang-Wand prior; write student_t(2, 0, scale) for each,"
                                + " or make the effects independent with ||");
            }
            scales[k] = prior.argument(2) / units[k];
        }
        return IteratedInverseWishart.huangWand(node, first.argument(0), scales);
    }
}
