package org.missive.regression.internal.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.missive.core.Outcome;
import org.missive.core.Progress;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Hyperparameter;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.likelihood.RowSites;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.prior.ScalarPrior;
import org.missive.core.internal.rule.PolyaGamma;
import org.missive.regression.Rule;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.ResponseRows;
import org.missive.regression.internal.training.TrainingTable;

/**
 * The structured mean field of Murru and Wand (2025), "Variational inference for count response semiparametric
 * regression: a convex solution": one Pólya-Gamma fit for each shape on a grid, mixed by their bounds. The grid starts
 * at the ordinary mean-field shape, and grows each way until the weights are negligible.
 */
record ShapeGrid(CompiledModel compiled, FitSettings settings) {
    /** The spacing, in standard deviations of the ordinary mean-field belief. */
    private static final double SPACING = 0.5;

    private static final double LOG_WEIGHT_RANGE = 7; // below the top: a thousandth of it adds little
    private static final int MOST_EACH_WAY = 30; // points, which is 15 standard deviations

    private record Atom(Run run, State state, double logWeight) {}

    /** Whether the rows are counts with a shape, under the Pólya-Gamma rule. */
    static boolean suits(CompiledModel compiled) {
        return compiled.rule() == Rule.POLYA_GAMMA
                && compiled.compatibility().rowsHave(Capability.PREDICTION_CRITERION)
                && compiled.source() instanceof TrainingTable
                && compiled.nodes().family().size() == 1;
    }

    Estimate run(Consumer<String> warnings) {
        // Pólya-Gamma steps are very short where the shape is large, so a Gaussian variational fit finds the start.
        CompiledModel quick = Variants.ruled(compiled, Rule.GVA);
        Run plain = MeanField.run(quick.graph(), quick.start(), settings.progress());
        ScalarBelief belief = plain.state().get(shape());
        double spacing = SPACING * belief.sd();
        List<Atom> atoms = new ArrayList<>(List.of(atom(belief.mean(), spacing, plain.state())));
        double top = atoms.get(0).logWeight();
        for (int side = -1; side <= 1; side += 2) {
            Atom last = atoms.get(0);
            for (int k = 1; k <= MOST_EACH_WAY && last.logWeight() > top - LOG_WEIGHT_RANGE; k++) {
                last = atom(belief.mean() + side * k * spacing, spacing, last.state());
                atoms.add(last);
                top = Math.max(top, last.logWeight());
            }
            if (last.logWeight() > top - LOG_WEIGHT_RANGE) {
                warnings.accept(
                        "the shape's posterior reaches an end of its grid, so its interval is too short; use auto");
            }
        }
        double total =
                Logistic.logSumExp(atoms.stream().mapToDouble(Atom::logWeight).toArray());
        Outcome outcome = atoms.stream()
                .map(atom -> atom.run().outcome())
                .filter(one -> !one.converged())
                .findFirst()
                .orElse(new Outcome.Converged(atoms.stream()
                        .mapToInt(atom -> atom.run().outcome().sweeps())
                        .sum()));
        return new Estimate(
                compiled,
                compiled.describe("vmp, grid of shapes"),
                new Run(plain.state(), total, atoms.get(0).run().trace(), outcome),
                total,
                atoms.stream().map(Atom::state).toList(),
                atoms.stream()
                        .mapToDouble(atom -> Math.exp(atom.logWeight() - total))
                        .toArray(),
                null);
    }

    private ScalarNode shape() {
        return compiled.nodes().scalars(compiled.model().responses().get(0)).get(0);
    }

    /** The fit at one coordinate of the shape, as a state of the model's graph. */
    private Atom atom(double coordinate, double spacing, State near) {
        ResponseRows rows = Objects.requireNonNull(compiled.plainRows());
        Density density = rows.response()
                .likelihood()
                .density(new double[] {shape().range().value(coordinate)});
        RowLikelihood fixed = new RowLikelihood(
                compiled.nodes().coefficients(),
                List.of(),
                new RowLikelihood.Rows(rows.design(compiled.source().pattern()), rows.responses(), none -> density),
                new PolyaGamma(),
                settings.workers());
        Map<Boolean, List<Fragment>> ofShape = compiled.graph().fragments().stream()
                .map(fragment -> fragment == compiled.likelihoods().get(0) ? fixed : fragment)
                .collect(Collectors.partitioningBy(fragment -> fragment instanceof ScalarPrior prior
                        && prior.parameter().equals(shape())));
        List<Hyperparameter<?, ?>> others = new ArrayList<>(compiled.graph().hyperparameters());
        others.remove(shape());
        State start = near.copy();
        start.set(fixed, fixed.refresh(start));
        start.set(shape(), new ScalarBelief(coordinate, 0));
        double logPrior = Objects.requireNonNull(ofShape.get(true)).get(0).expectedLogFactor(start);
        Run run = MeanField.run(
                new FactorGraph(Objects.requireNonNull(ofShape.get(false)), others), start, Progress.SILENT);
        State state = run.state().copy();
        state.set(
                Objects.requireNonNull(compiled.likelihoods().get(0).exact()),
                new RowSites(state.get(fixed).sums(), new double[2], new double[0], 1));
        state.forget(fixed);
        // Each atom is blurred over its own cell, so that the shape's quantiles are not steps.
        state.set(shape(), new ScalarBelief(coordinate, 0.35 * spacing));
        return new Atom(run, state, run.objective() + logPrior + Math.log(spacing));
    }
}
