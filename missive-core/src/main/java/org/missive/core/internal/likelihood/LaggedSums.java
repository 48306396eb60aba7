package org.missive.core.internal.likelihood;

import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Workers;

/** The sums −½ Σ eₜ₋ₐeₜ₋ᵦ of an {@link Autoregression}, each as a quadratic in the coefficients. */
public record LaggedSums(List<QuadraticForm> forms) {
    /** The sums for errors √wₜ (yₜ − cₜᵀθ), each times a factor. */
    static LaggedSums of(Autoregression errors, Design design, Responses responses, double factor, Workers workers) {
        List<Autoregression.Lagged> lags = errors.lags();
        return new LaggedSums(workers.map(lags.size(), k -> lags.get(k).products(design, responses, pair -> factor)));
    }

    /** The mean of each sum, times a factor. */
    double[] means(Gaussian belief, double factor) {
        return forms.stream()
                .mapToDouble(form -> factor * belief.expectation(form))
                .toArray();
    }

    /** Sends the sums to the coefficients, each times its weight and a factor. */
    void send(double[] weights, double factor, CoefficientNode.Inbox inbox) {
        for (int k = 0; k < weights.length; k++) {
            inbox.add(factor * weights[k], forms.get(k));
        }
    }

    LaggedSums between(LaggedSums to, double share) {
        return new LaggedSums(IntStream.range(0, forms.size())
                .mapToObj(k -> forms.get(k).combine(1 - share, share, to.forms.get(k)))
                .toList());
    }

    /** Some costs with those of adding and holding lagged sums, of which an autoregression of order two has six. */
    static CostBudget budget(CostBudget rest, CoefficientNode coefficients) {
        return rest.plusForms(6, coefficients.footprint());
    }
}
