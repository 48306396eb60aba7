package org.missive.regression.internal.penalty;

import java.util.List;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.data.internal.json.JsonObject;

/**
 * Independent normal coefficients with one variance.
 *
 * @param amplitude the typical size of the curve when that variance is one
 */
public record Ridge(double amplitude) implements Penalty {

    @Override
    public Penalized attach(CoefficientNode coefficients, int[] indices, String name) {
        Penalized.Scale scale = Penalized.Scale.of(name, amplitude);
        return new Penalized(
                indices,
                new GaussianPenalty(coefficients, indices, scale.node()),
                List.of(scale),
                List.of(),
                List.of());
    }

    @Override
    public JsonObject json() {
        return new JsonObject().put("kind", "ridge").put("amplitude", amplitude);
    }
}
