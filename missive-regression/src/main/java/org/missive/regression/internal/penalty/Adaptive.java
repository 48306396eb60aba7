package org.missive.regression.internal.penalty;

import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.prior.AdaptivePenalty;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.data.internal.json.JsonObject;

/**
 * Normal coefficients whose log variances are a penalized spline of their places.
 *
 * @param rows for each coefficient, that spline's functions at its place: the constant, other free ones, then the penalized
 * @param free the number of its free functions, the constant included
 * @param amplitude the typical size of the curve when all variances are one
 * @param innerAmplitude the typical size of the spline when its own variance is one
 */
public record Adaptive(List<double[]> rows, int free, double amplitude, double innerAmplitude) implements Penalty {
    private static final double LEVEL_SD = 8; // of a log variance, so it is vague
    private static final double TREND_SD = 3; // of that log variance's trend

    @Override
    public Penalized attach(CoefficientNode coefficients, int[] indices, String name) {
        int size = rows.get(0).length;
        CoefficientNode spline = CoefficientNode.dense(size);
        // A curve of fixed size has differences that shrink with the square of their number, so this level is a wiggly
        // one.
        double level = 2 * Math.log(indices.length / amplitude);
        List<GaussianPrior.Part> parts = IntStream.range(0, free)
                .mapToObj(j -> GaussianPrior.Part.on(j, j == 0 ? level : 0, j == 0 ? LEVEL_SD : TREND_SD))
                .toList();
        Penalized.Scale scale = Penalized.Scale.of(name, innerAmplitude);
        List<Fragment> support = List.of(
                new GaussianPrior(spline, parts),
                new GaussianPenalty(spline, IntStream.range(free, size).toArray(), scale.node()));
        return new Penalized(
                indices,
                new AdaptivePenalty(coefficients, indices, spline, rows, level),
                List.of(scale),
                List.of(),
                support);
    }

    @Override
    public JsonObject json() {
        return new JsonObject()
                .put("kind", "adaptive")
                .put("rows", rows)
                .put("free", free)
                .put("amplitude", amplitude)
                .put("innerAmplitude", innerAmplitude);
    }
}
