package org.missive.regression.internal.penalty;

import java.util.List;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Range;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.prior.CoefficientPenalty;
import org.missive.core.internal.prior.MeanFieldGates;
import org.missive.core.internal.prior.MeanFieldShrinkage;
import org.missive.core.internal.prior.ScalarPrior;
import org.missive.core.internal.prior.ShrinkagePrior;
import org.missive.core.internal.shrinkage.ScaleMixture;
import org.missive.data.internal.json.JsonObject;

/**
 * A prior that leaves a few coefficients nearly alone and pulls the rest to zero.
 *
 * @param prior its name in formulas
 * @param inclusion the probability that a coefficient is not exactly zero, or {@link #LEARNT}
 * @param amplitude the typical size of the term when its coefficients have unit variance
 * @param meanField whether to use mean field rather than expectation propagation
 */
public record Shrinkage(String prior, double shape, double inclusion, double amplitude, boolean meanField)
        implements Penalty {

    /** Stands for an inclusion probability that has a uniform prior. */
    public static final double LEARNT = 0;

    @Override
    public Penalized attach(CoefficientNode coefficients, int[] indices, String name) {
        Penalized.Scale scale = Penalized.Scale.of(name, amplitude);
        ScaleMixture mixture = switch (prior) {
            case "horseshoe" -> ScaleMixture.horseshoe();
            case "neg" -> ScaleMixture.normalExponentialGamma(shape);
            case "gdp" -> ScaleMixture.doublePareto(shape);
            default -> ScaleMixture.laplace();
        };
        if (inclusion == LEARNT && !meanField) {
            ScalarNode odds = new ScalarNode(Range.above(0), 1);
            return new Penalized(
                    indices,
                    new ShrinkagePrior(coefficients, indices, mixture, scale.node(), odds, 0),
                    List.of(scale),
                    List.of(odds),
                    List.of(new ScalarPrior(odds, value -> -2 * Math.log1p(value))));
        }
        CoefficientPenalty fragment = !meanField
                ? new ShrinkagePrior(coefficients, indices, mixture, scale.node(), null, inclusion)
                : inclusion == 1
                        ? new MeanFieldShrinkage(coefficients, indices, mixture, scale.node())
                        : new MeanFieldGates(coefficients, indices, mixture, scale.node(), inclusion);
        return new Penalized(indices, fragment, List.of(scale), List.of(), List.of());
    }

    @Override
    public JsonObject json() {
        return new JsonObject()
                .put("kind", "shrinkage")
                .put("prior", prior)
                .put("shape", shape)
                .put("inclusion", inclusion)
                .put("amplitude", amplitude)
                .put("meanField", meanField);
    }
}
