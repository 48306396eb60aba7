package org.missive.regression.internal.posterior;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.Marginal;
import org.missive.core.internal.density.JointDensity;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.math.NormalMixture;
import org.missive.core.internal.math.QuantileMarginal;
import org.missive.core.internal.node.Gaussian;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.compatibility.Compatibility;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Coefficient;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.model.Scope;
import org.missive.regression.internal.prior.ModelPriors;

/** Everything that a fit knows. It is what the model file holds. */
public record Fitted(
        RegressionModel model,
        Nodes nodes,
        ModelPriors priors,
        MixturePosterior posterior,
        FitDiagnostics account,
        List<MissingValue> missing,
        @Nullable StreamRecord stream)
        implements FitView {

    public Fitted(
            RegressionModel model,
            Nodes nodes,
            ModelPriors priors,
            MixturePosterior posterior,
            FitDiagnostics account) {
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

    /** The coefficients' belief in one component. */
    public Gaussian gaussian(int component) {
        return posterior.components().get(component).beliefs().get(nodes.coefficients());
    }

    @Override
    public List<Coefficient> coefficients() {
        return model.coefficients().stream()
                .filter(coefficient -> !priors.aliased().contains(coefficient.index()))
                .toList();
    }

    @Override
    public NormalMixture marginal(SparseVector combination) {
        return mixture(gaussian -> combination.dot(gaussian.mean()), gaussian -> gaussian.variance(combination));
    }

    @Override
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

    @Override
    public JointDensity density(Response response, int component) {
        State beliefs = posterior.components().get(component).beliefs();
        return response.density(
                nodes.values(nodes.family(response), nodes.coordinates().read(beliefs)));
    }

    @Override
    public Compatibility compatibility() {
        return Compatibility.of(model, nodes, missing);
    }

    @Override
    public List<FittedTerm> terms() {
        return FittedTerm.of(this);
    }

    @Override
    public List<FittedSmooth> smooths() {
        return FittedSmooth.of(this);
    }

    @Override
    public Map<String, Marginal> standardizedEffects(Nodes.Curve term) {
        Map<String, Marginal> effects = new LinkedHashMap<>();
        SparseCoefficients.of(this).stream()
                .filter(member -> member.term().equals(term))
                .forEach(member -> effects.put(
                        member.coefficient().name(),
                        QuantileMarginal.scaled(
                                SparseCoefficients.standardized(this, member),
                                term.predictor().scale())));
        return effects;
    }

    @Override
    public double[] weights() {
        return posterior.weights();
    }

    @Override
    public double[] latentVariances(LinearPredictor predictor, Frame rows) {
        NewRows encoded = new NewRows(predictor, rows, Scope.POPULATION);
        Gaussian belief = gaussian(posterior.components().size() / 2);
        return IntStream.range(0, rows.rows())
                .mapToDouble(row -> Objects.requireNonNull(encoded.get(row)).spreads().stream()
                        .mapToDouble(spread -> spread.mean(belief))
                        .sum())
                .toArray();
    }

    @Override
    public Map<String, Double> inclusion() {
        return SparseCoefficients.inclusion(this);
    }
}
