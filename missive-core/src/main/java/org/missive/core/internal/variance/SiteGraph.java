package org.missive.core.internal.variance;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.GaussianLikelihood;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.Hyperpriors;
import org.missive.core.internal.prior.InverseWishartPrior;
import org.missive.core.internal.prior.IteratedInverseWishart;
import org.missive.core.internal.prior.ScalarPrior;
import org.missive.core.internal.prior.ScalePrior;
import org.missive.core.internal.prior.SummedPenalty;
import org.missive.core.internal.util.Workers;

/** Exchanges the factors around a graph's hyperparameters for the sites of expectation propagation. */
public final class SiteGraph {
    private SiteGraph() {}

    /**
     * The graph of sites.
     *
     * @param chosen the hyperparameters whose factors to exchange
     * @param start a state with a spread belief for every node, which gets the sites' first values
     */
    public static FactorGraph of(FactorGraph model, Predicate<Node<?, ?>> chosen, State start, Workers workers) {

        List<Fragment> fragments = new ArrayList<>(Hyperpriors.marginal(model).fragments());
        for (Fragment fragment : List.copyOf(fragments)) {
            Fragment exchanged = fragment;
            if (fragment instanceof GaussianLikelihood sums && chosen.test(sums.noise())) {
                exchanged = new NoiseSites(sums, workers);
            } else if (fragment instanceof GaussianPenalty penalty && chosen.test(penalty.covariance())) {
                exchanged =
                        penalty.covariance().order() == 1 ? new EffectSites(penalty) : new VectorEffectSites(penalty);
            } else if (fragment instanceof SummedPenalty penalty
                    && penalty.variances().stream().allMatch(chosen)) {
                exchanged = new EffectSites(penalty);
            } else if (fragment instanceof ScalePrior prior && chosen.test(prior.variance())) {
                exchanged = new ScalePriorSite(prior);
            } else if (fragment instanceof IteratedInverseWishart prior && chosen.test(prior.covariance())) {
                exchanged = new CovariancePriorSites(prior, takeRates(prior, fragments));
            } else if (fragment instanceof ScalarPrior prior && chosen.test(prior.parameter())) {
                ScalarPriorSite site = new ScalarPriorSite(prior);
                start.set(site, site.meanField(start));
                exchanged = site;
            }
            if (exchanged instanceof VarianceSites sites) {
                start.set(sites, sites.meanField(start));
            }
            Collections.replaceAll(fragments, fragment, exchanged);
        }
        return new FactorGraph(fragments, model.hyperparameters());
    }

    /** Removes the priors of a Huang-Wand prior's auxiliary scales, and returns their own scales. */
    private static double[] takeRates(IteratedInverseWishart prior, List<Fragment> fragments) {
        double[] rates = new double[prior.auxiliaries().size()];
        for (Fragment fragment : List.copyOf(fragments)) {
            if (fragment instanceof InverseWishartPrior parent
                    && prior.auxiliaries().contains(parent.covariance())) {
                rates[prior.auxiliaries().indexOf(parent.covariance())] = parent.scale()[0];
                fragments.remove(parent);
            }
        }
        return rates;
    }
}
