package org.missive.regression.internal.fit;

import java.util.List;
import java.util.function.Consumer;
import org.missive.regression.Method;
import org.missive.regression.Rule;

/** One way to run a model's graph: what a value of {@link Method} stands for. */
interface Inference {
    /** The row rules that it can use, the default first. */
    List<Rule> rules();

    Estimate run(Problem problem, Settings settings, Consumer<String> warnings);

    static Inference of(Method method) {
        return switch (method) {
            case AUTO -> new IntegratedInference();
            case VMP -> new MeanFieldInference();
        };
    }
}
