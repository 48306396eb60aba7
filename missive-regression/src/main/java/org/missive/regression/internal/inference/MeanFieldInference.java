package org.missive.regression.internal.inference;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.missive.core.BadInputException;
import org.missive.core.Progress;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.method.Run;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.prior.TermwiseBelief;
import org.missive.core.internal.sampling.RotatedRows;
import org.missive.regression.Factorization;
import org.missive.regression.Rule;
import org.missive.regression.internal.posterior.ExplicitCoefficientMixture;
import org.missive.regression.internal.posterior.Objective;
import org.missive.regression.internal.training.FitSettings;

/** {@link Method#VMP}. */
final class MeanFieldInference implements Inference {
    @Override
    public List<Rule> rules() {
        return List.of(Rule.GVA, Rule.POLYA_GAMMA, Rule.ALBERT_CHIB, Rule.JENSEN);
    }

    @Override
    public List<Factorization> factorizations() {
        return List.of(Factorization.values());
    }

    @Override
    public Estimate run(CompiledModel compiled, FitSettings settings, Consumer<String> warnings) {
        Factorization factorization =
                Objects.requireNonNullElse(settings.options().factorization(), Factorization.NONE);
        if (factorization == Factorization.TERMS) {
            return termwise(compiled, settings).as(Objective.EVIDENCE_BOUND);
        }
        boolean rotated = factorization == Factorization.ROTATED;
        State start = rotated ? rotated(compiled) : compiled.start();
        if (ShapeGrid.suits(compiled)) {
            return new ShapeGrid(compiled, settings).run(warnings).as(Objective.EVIDENCE_BOUND);
        }
        return Estimate.of(
                        compiled,
                        compiled.describe(rotated ? "vmp, rotated" : "vmp"),
                        MeanField.run(compiled.graph(), start, settings.progress()))
                .as(
                        compiled.graph().sites().stream().allMatch(SiteFragment::bounded)
                                ? Objective.EVIDENCE_BOUND
                                : Objective.EVIDENCE);
    }

    private static Estimate termwise(CompiledModel compiled, FitSettings settings) {
        CoefficientNode node = compiled.nodes().coefficients();
        int[] terms = Variants.terms(compiled);
        List<Fragment> fragments = new ArrayList<>(compiled.graph().fragments());
        fragments.add(new TermwiseBelief(node, terms));
        FactorGraph graph = new FactorGraph(fragments, compiled.graph().hyperparameters());
        Run run = MeanField.run(graph, compiled.start(), settings.progress());
        ExplicitCoefficientMixture explicit = new ExplicitCoefficientMixture(
                graph.collect(node, run.state()).total().untied(terms),
                List.of(run.state().get(node).mean()));
        return Estimate.of(compiled, compiled.describe("vmp, independent terms"), run)
                .placed(explicit);
    }

    /** The variances' beliefs from the rotated design, after which the ordinary run only adds the coefficients' prior. */
    private static State rotated(CompiledModel compiled) {
        FactorGraph graph = compiled.likelihoods().size() == 1
                ? RotatedRows.graph(compiled.graph(), compiled.likelihoods().get(0))
                : null;
        if (graph == null) {
            throw new BadInputException(
                    "factorization rotated",
                    "under vmp it needs a Gaussian response, one smooth, no groups and no collinear terms; leave it out");
        }
        return MeanField.run(graph, compiled.start(), Progress.SILENT).state();
    }
}
