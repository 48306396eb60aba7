package org.missive.regression.internal.inference;

import java.util.List;
import java.util.function.Consumer;
import org.missive.core.Progress;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.implicit.SemiImplicit;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.util.Spelling;
import org.missive.regression.Rule;
import org.missive.regression.internal.posterior.ExplicitCoefficientMixture;
import org.missive.regression.internal.posterior.Objective;
import org.missive.regression.internal.training.FitSettings;

/** {@link Method#SIVI}, which learns the terms' covariances by gradients too, and {@link Method#SIMFVI}. */
record SemiImplicitInference(boolean learnsKernel) implements Inference {
    /** The network works with dense matrices of this order. */
    private static final int MOST_COEFFICIENTS = 1000;

    @Override
    public List<Rule> rules() {
        return List.of(Rule.GVA, Rule.POLYA_GAMMA, Rule.ALBERT_CHIB, Rule.JENSEN);
    }

    @Override
    public Estimate run(CompiledModel compiled, FitSettings settings, Consumer<String> warnings) {
        CoefficientNode node = compiled.nodes().coefficients();
        if (node.size() > MOST_COEFFICIENTS) {
            throw Pairings.refusal(
                    settings,
                    "it takes up to " + MOST_COEFFICIENTS + " coefficients and the model has " + node.size()
                            + "; use auto or vmp");
        }
        State start = MeanField.run(compiled.graph(), compiled.start(), Progress.SILENT)
                .state();
        SemiImplicit.Result result = new SemiImplicit(
                        compiled.graph(), node, Variants.terms(compiled), learnsKernel, settings.seed())
                .run(start, settings.progress());
        return Estimate.of(compiled, compiled.describe(Spelling.of(settings.method())), result.run())
                .as(Objective.EVIDENCE_BOUND)
                .placed(new ExplicitCoefficientMixture(result.kernel(), result.centres()));
    }
}
