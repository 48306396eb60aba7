package org.missive.regression.internal.fit;

import java.util.List;
import java.util.function.Consumer;
import org.missive.core.internal.method.MeanField;
import org.missive.core.internal.method.Run;
import org.missive.regression.Rule;

/** {@link Method#VMP}. */
final class MeanFieldInference implements Inference {
    @Override
    public List<Rule> rules() {
        return List.of(Rule.GVA, Rule.POLYA_GAMMA, Rule.ALBERT_CHIB);
    }

    @Override
    public Estimate run(Problem problem, Settings settings, Consumer<String> warnings) {
        Run run = MeanField.run(problem.graph(), problem.start(), settings.progress());
        return Estimate.of(problem, problem.describe("vmp"), run);
    }
}
