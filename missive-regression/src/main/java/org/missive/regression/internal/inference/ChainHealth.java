package org.missive.regression.internal.inference;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.missive.core.Outcome;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.math.ChainDiagnostics;
import org.missive.core.internal.sampling.MarkovChain;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.penalty.Penalized;
import org.missive.regression.internal.posterior.NamedHyperparameters;

/**
 * R-hat and the effective sample size of each named parameter, and for each smooth the worst among its standard
 * deviations and a few of its basis functions' weights.
 */
record ChainHealth(Map<String, ChainDiagnostics> quantities, int draws) {
    /** The share of the draws that every effective sample size should reach. */
    private static final double WANTED_SHARE = 0.25;

    private static final int POINTS_ON_A_CURVE = 3;
    private static final double GOOD_RHAT = 1.01; // these four are the advice of Vehtari and others (2021)
    private static final int GOOD_EFFECTIVE_SIZE = 400; // draws
    private static final double USABLE_RHAT = 1.05; // above it the fit counts as not converged
    private static final int USABLE_EFFECTIVE_SIZE = 100; // draws, likewise

    private record Quantity(String name, ToDoubleFunction<MarkovChain.Draw> value) {}

    static ChainHealth of(CompiledModel compiled, List<MarkovChain> chains, Workers workers) {
        List<Quantity> watched = watched(compiled);
        List<ChainDiagnostics> each = workers.map(
                watched.size(),
                k -> ChainDiagnostics.of(chains.stream()
                        .map(chain -> chain.draws().stream()
                                .mapToDouble(watched.get(k).value())
                                .toArray())
                        .toArray(double[][]::new)));
        Map<String, ChainDiagnostics> quantities = new LinkedHashMap<>();
        for (int k = 0; k < watched.size(); k++) {
            quantities.merge(
                    watched.get(k).name(),
                    each.get(k),
                    (one, other) -> new ChainDiagnostics(
                            Math.max(one.scaleReduction(), other.scaleReduction()),
                            Math.min(one.effectiveSize(), other.effectiveSize())));
        }
        return new ChainHealth(quantities, chains.size() * chains.get(0).draws().size());
    }

    private static List<Quantity> watched(CompiledModel compiled) {
        List<Quantity> watched = new ArrayList<>();
        Nodes nodes = compiled.nodes();
        for (Coefficient coefficient : compiled.model().coefficients()) {
            if (!compiled.priors().aliased().contains(coefficient.index())) {
                watched.add(new Quantity(
                        coefficient.name(), draw -> coefficient.combination().dot(draw.coefficients())));
            }
        }
        NamedHyperparameters named = new NamedHyperparameters(nodes);
        List<String> names = named.names();
        IntStream.range(0, names.size())
                .forEach(k -> watched.add(new Quantity(names.get(k), draw -> {
                    double[] values = new double[names.size()];
                    named.write(draw.coordinates(), values, 0);
                    return values[k];
                })));
        for (Nodes.Curve curve : nodes.curves()) {
            List<SparseVector> functions = curve.term().form().columns(0);
            for (int point = 1; point <= POINTS_ON_A_CURVE && !functions.isEmpty(); point++) {
                double[] unit = new double[curve.term().form().basis().size()];
                unit[point * unit.length / (POINTS_ON_A_CURVE + 1)] = 1;
                SparseVector weights = SparseVector.run(
                        curve.place().model(),
                        functions.stream()
                                .mapToDouble(function -> function.dot(unit))
                                .toArray());
                watched.add(new Quantity(curve.name(), draw -> weights.dot(draw.coefficients())));
            }
            watch(curve.name(), curve.penalty(), nodes, watched);
        }
        nodes.groupCurves().forEach(curves -> watch(curves.name(), curves.penalty(), nodes, watched));
        return watched;
    }

    private static void watch(String name, Penalized penalty, Nodes nodes, List<Quantity> watched) {
        penalty.scales()
                .forEach(scale -> watched.add(
                        new Quantity(name, draw -> nodes.coordinates().part(scale.node(), draw.coordinates())[0])));
    }

    /** The least effective sample size, as a share of what is wanted. */
    double efficiency() {
        return leastSize() / Math.max(WANTED_SHARE * draws, Math.min(0.5 * draws, 500));
    }

    /** The thresholds are those of Vehtari and others (2021): strict ones for a warning, lax ones for a failure. */
    void warn(Consumer<String> warnings) {
        List<String> poor = quantities.entrySet().stream()
                .filter(entry -> !(entry.getValue().scaleReduction() < GOOD_RHAT
                        && entry.getValue().effectiveSize() >= GOOD_EFFECTIVE_SIZE))
                .map(Map.Entry::getKey)
                .toList();
        if (!poor.isEmpty()) {
            warnings.accept("R-hat is above 1.01 or the effective sample size is below 400 for " + Words.list(poor)
                    + "; ask for more draws");
        }
    }

    Outcome outcome(int sweeps) {
        double worst = quantities.values().stream()
                .mapToDouble(ChainDiagnostics::scaleReduction)
                .max()
                .orElse(1);
        return worst < USABLE_RHAT && leastSize() >= USABLE_EFFECTIVE_SIZE
                ? new Outcome.Converged(sweeps)
                : new Outcome.NotConverged(sweeps, worst - 1);
    }

    Map<String, Map<String, Double>> figures() {
        Map<String, Map<String, Double>> figures = new LinkedHashMap<>();
        quantities.forEach((name, diagnostics) -> {
            Map<String, Double> own = new LinkedHashMap<>();
            own.put("rhat", diagnostics.scaleReduction());
            own.put("ess", Math.rint(diagnostics.effectiveSize()));
            figures.put(name, own);
        });
        return figures;
    }

    private double leastSize() {
        return quantities.values().stream()
                .mapToDouble(ChainDiagnostics::effectiveSize)
                .min()
                .orElse(draws);
    }
}
