package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.regression.internal.basis.SampledBasis;
import org.missive.regression.internal.basis.SpaceFilling;
import org.missive.regression.internal.basis.ThinPlate;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.penalty.Adaptive;
import org.missive.regression.internal.penalty.Ridge;

/**
 * Smooths whose smoothness varies: each penalized coefficient belongs to a place, and the logarithm of its variance is
 * itself a smooth function of that place (Krivobokova 2006, "Theoretical and practical aspects of penalized spline smoothing").
 */
final class AdaptiveSmoother {

    private AdaptiveSmoother() {}

    /** A P-spline, whose differences stand at even places. */
    static Smoother.Functions curve(SmoothCall call) {
        Smoother.Functions plain = SplineSmoothers.differenced(call.withDefault("k", 40));
        double[] places =
                IntStream.range(0, plain.penalized().size()).asDoubleStream().toArray();
        return adaptive(call, plain, List.of(places), 8, SplineSmoothers::oSullivan);
    }

    /** A thin plate spline, with a function about each knot. */
    static Smoother.Functions surface(SmoothCall call) {
        int points = SpaceFilling.candidates(call.values()).size();
        Smoother.Functions plain = ThinPlateSmoother.functions(
                call.withDefault("k", Math.max(4, Math.min(80, points))), ThinPlateSmoother.Functions.BY_KNOT);
        List<double[]> knots = ((ThinPlate) plain.basis()).knots();
        List<double[]> places = IntStream.range(0, call.values().size())
                .mapToObj(v -> knots.stream().mapToDouble(knot -> knot[v]).toArray())
                .toList();
        return adaptive(call, plain, places, 15, ThinPlateSmoother::functions);
    }

    private static Smoother.Functions adaptive(
            SmoothCall call, Smoother.Functions plain, List<double[]> places, int usualSize, Smoother smoother) {
        int count = plain.penalized().size();
        if (count < 8) {
            throw new BadInputException(call.call().text(), "it has too few functions to adapt; raise k, or remove bs");
        }
        int size = call.options().whole("m", Math.min(usualSize, count / 2), 4, count);
        Expression.Call inner =
                new Expression.Call("s", call.call().arguments(), Map.of("k", new Expression.Constant(size)));
        TermContext quiet =
                new TermContext(call.context().rows(), Set.of(), call.context().method(), note -> {});
        Smoother.Functions logVariance = smoother.functions(new SmoothCall(inner, places, quiet));
        SampledBasis sample = new SampledBasis(logVariance.basis(), places);
        List<double[]> functions = new ArrayList<>(List.of(logVariance.constant()));
        functions.addAll(logVariance.free());
        functions.addAll(logVariance.penalized());
        List<double[]> rows = IntStream.range(0, count)
                .mapToObj(sample::row)
                .map(row -> functions.stream().mapToDouble(row::dot).toArray())
                .toList();
        return plain.under(new Adaptive(
                rows,
                1 + logVariance.free().size(),
                ((Ridge) plain.penalty()).amplitude(),
                sample.amplitude(logVariance.penalized())));
    }
}
