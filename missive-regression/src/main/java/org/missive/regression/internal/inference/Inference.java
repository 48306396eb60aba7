package org.missive.regression.internal.inference;

import java.util.List;
import java.util.function.Consumer;
import org.missive.regression.Factorization;
import org.missive.regression.Method;
import org.missive.regression.Rule;
import org.missive.regression.internal.training.FitSettings;

/** One way to run a model's graph: what a value of {@link Method} stands for. */
public interface Inference {
    /** The row rules that it can use, the default first. */
    List<Rule> rules();

    Estimate run(CompiledModel compiled, FitSettings settings, Consumer<String> warnings);

    default List<Factorization> factorizations() {
        return List.of(Factorization.NONE);
    }

    static Inference of(Method method) {
        return switch (method) {
            case AUTO -> new IntegratedInference();
            case VMP -> new MeanFieldInference();
            case EP -> new PropagatedInference();
            case REML, ML -> new LikelihoodInference(method);
            case GCV, AIC, AICC, CP, CV -> new CriterionInference(method);
            case GIBBS -> new GibbsInference();
            case SIVI, SIMFVI -> new SemiImplicitInference(method == Method.SIVI);
        };
    }
}
