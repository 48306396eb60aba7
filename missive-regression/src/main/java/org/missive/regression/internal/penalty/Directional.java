package org.missive.regression.internal.penalty;

import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.prior.SummedPenalty;
import org.missive.data.internal.json.JsonObject;

/**
 * A tensor product's penalty, with one variance for each direction.
 *
 * @param roughness for each coefficient, its precision in each direction when that direction's variance is one
 * @param amplitudes for each direction, the typical size of a curve along it when its variance is one
 */
public record Directional(List<double[]> roughness, double[] amplitudes) implements Penalty {

    @Override
    public Penalized attach(CoefficientNode coefficients, int[] indices, String name) {
        List<Penalized.Scale> scales = IntStream.range(0, amplitudes.length)
                .mapToObj(v -> Penalized.Scale.of(name + "[" + (v + 1) + "]", amplitudes[v]))
                .toList();
        List<CovarianceNode> variances =
                scales.stream().map(Penalized.Scale::node).toList();
        return new Penalized(
                indices, new SummedPenalty(coefficients, indices, roughness, variances), scales, List.of(), List.of());
    }

    @Override
    public JsonObject json() {
        return new JsonObject()
                .put("kind", "directional")
                .put("roughness", roughness)
                .put("amplitudes", amplitudes);
    }
}
