package org.missive.regression.internal.cluster;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.likelihood.RowSites;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rule.RowRule;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Rule;
import org.missive.regression.internal.inference.Pairings;

/** A shard's rows that are not Gaussian, with the sets of their sites that were last used. */
final class ShardRows {
    private final CoefficientNode coefficients;
    private final RowLikelihood.Rows rows;
    private final RowRule rule;
    private final int room;
    private final Function<RootBelief, Gaussian> beliefs;
    private final RowLikelihood byRow;
    private final Map<Integer, RowSites> kept = new LinkedHashMap<>(16, 0.75f, true);
    private final Map<Integer, Integer> successors = new HashMap<>();
    private @Nullable RowLikelihood byQuadrature;

    /** The sites that have been refreshed most often: those at the mode, from which every point of integration starts. */
    private int favourite = -1;

    ShardRows(
            CoefficientNode coefficients,
            RowLikelihood.Rows rows,
            Rule rule,
            int room,
            Function<RootBelief, Gaussian> beliefs) {
        this.coefficients = coefficients;
        this.rows = rows;
        this.rule = Pairings.of(rule);
        this.room = room;
        this.beliefs = beliefs;
        byRow = new RowLikelihood(coefficients, List.of(), rows, this.rule, Workers.SERIAL);
    }

    boolean allowsGroupQuadrature() {
        return byRow.allowsGroupQuadrature();
    }

    double[] groupVariances(RootBelief given) {
        return byRow.groupVariances(beliefs.apply(given));
    }

    /** Makes new sites, and returns the totals of {@link RowLikelihood#send}. */
    double[] refresh(int number, ShardSites.Refresh recipe) {
        int last = recipe.last().number();
        if (successors.merge(last, 1, Integer::sum) >= successors.getOrDefault(favourite, 0)) {
            favourite = last;
        }
        return send(number, recipe);
    }

    RowSites sites(ShardSites wanted) {
        if (!kept.containsKey(wanted.number())) {
            ShardSites.Recipe recipe = wanted.recipe().get();
            if (recipe instanceof ShardSites.Start start) {
                RowLikelihood.Rows held = new RowLikelihood.Rows(
                        rows.design(), rows.responses(), none -> rows.family().apply(start.parameters()));
                keep(wanted.number(), new RowLikelihood(coefficients, List.of(), held, rule, Workers.SERIAL).initial());
            } else if (recipe instanceof ShardSites.Between damped) {
                keep(wanted.number(), byRow.between(sites(damped.from()), sites(damped.to()), damped.share()));
            } else {
                send(wanted.number(), (ShardSites.Refresh) recipe);
            }
        }
        return Objects.requireNonNull(kept.get(wanted.number()));
    }

    /** The sites' mean logarithm is left at zero, since the driver holds the objective that it should be. */
    private double[] send(int number, ShardSites.Refresh recipe) {
        double[] old = sites(recipe.last()).rows();
        Gaussian belief = beliefs.apply(recipe.beliefs());
        Density[] densities =
                Arrays.stream(recipe.parameters()).map(rows.family()).toArray(Density[]::new);
        double[] own = new double[old.length];
        Design.Sums sums = likelihood(recipe.last().byQuadrature()).send(belief, densities, recipe.shares(), old, own);
        keep(number, new RowSites(sums.form(-belief.expectation(sums.form(0))), new double[0], own, 1));
        return sums.totals();
    }

    private RowLikelihood likelihood(boolean integrating) {
        if (!integrating) {
            return byRow;
        }
        if (byQuadrature == null) {
            byQuadrature = byRow.byQuadrature();
        }
        return byQuadrature;
    }

    private void keep(int number, RowSites sites) {
        kept.put(number, sites);
        if (kept.size() > room) {
            kept.keySet().stream()
                    .filter(eldest -> eldest != favourite)
                    .findFirst()
                    .ifPresent(kept::remove);
        }
    }
}
