package org.missive.regression.internal.posterior;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.util.Words;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.prior.ModelPriors;

/** Everything that a fit knows. It is what the model file holds. */
public record Fitted(
        Model model,
        Nodes nodes,
        ModelPriors priors,
        Posterior posterior,
        Account account,
        List<MissingValue> missing,
        @Nullable StreamRecord stream) {

    public Fitted(Model model, Nodes nodes, ModelPriors priors, Posterior posterior, Account account) {
        this(model, nodes, priors, posterior, account, List.of(), null);
    }

    /** This fit with the posteriors of its predictors' missing values. */
    public Fitted with(List<MissingValue> values) {
        return new Fitted(model, nodes, priors, posterior, account, List.copyOf(values), stream);
    }

    /** This fit with what it needs to go on as a stream. */
    public Fitted streamed(@Nullable StreamRecord record) {
        return new Fitted(model, nodes, priors, posterior, account, missing, record);
    }

    /** The fit as each formula sees it, which predicts and has curves as a fit of that formula alone would. */
    public List<Fitted> parts() {
        return !model.isJoint()
                ? List.of(this)
                : IntStream.range(0, model.parts().size())
                        .mapToObj(k -> new Fitted(
                                model.parts().get(k), nodes.part(k), priors, posterior, account, missing, stream))
                        .toList();
    }

    /** The part with a name, or the first. */
    public Fitted part(@Nullable String name) {
        List<String> names = model.partNames();
        if (name != null && !names.contains(name)) {
            throw new BadInputException(
                    "response " + Words.quoted(name), "the model has none; " + Words.suggest(name, names, "responses"));
        }
        return parts().get(name == null ? 0 : names.indexOf(name));
    }

    /** The coefficients' belief in one component. */
    public Gaussian gaussian(int component) {
        return posterior.components().get(component).beliefs().get(nodes.coefficients());
    }

    /** The coefficients that users see: all but the aliased ones. */
    public List<Coefficient> coefficients() {
        return model.coefficients().stream()
                .filter(coefficient -> !priors.aliased().contains(coefficient.index()))
                .toList();
    }

    /** The posterior of a combination of model coefficients, all in the root or all in one block. */
    public NormalMixture marginal(SparseVector combination) {
        return mixture(gaussian -> combination.dot(gaussian.mean()), gaussian -> gaussian.variance(combination));
    }

    /** The posterior of any combination of local coefficients. */
    public NormalMixture localMarginal(SparseVector combination) {
        return mixture(
                gaussian -> combination.dot(gaussian.localMean()),
                gaussian -> gaussian.factor().inverseForm(combination));
    }

    private NormalMixture mixture(ToDoubleFunction<Gaussian> mean, ToDoubleFunction<Gaussian> variance) {
        double[] weights = posterior.weights();
        double[] means = new double[weights.length];
        double[] sds = new double[weights.length];
        for (int k = 0; k < weights.length; k++) {
            means[k] = mean.applyAsDouble(gaussian(k));
            sds[k] = Math.sqrt(variance.applyAsDouble(gaussian(k)));
        }
        return new NormalMixture(weights, means, sds);
    }

    /** The response's density, in standardized units, at one component's family parameters. */
    public Density density(int component) {

        State beliefs = posterior.components().get(component).beliefs();
        return model.response()
                .likelihood()
                .density(nodes.familyValues(nodes.coordinates().read(beliefs)));
    }
}
