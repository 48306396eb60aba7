package org.missive.core.internal.prior;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;

/**
 * Any prior p on a standard deviation σ, as a density of the variance:
 *
 * <pre>log f = log p(σ) − log 2σ</pre>
 *
 * It is not conjugate, so the message is the least-squares fit of log f on (log σ², 1/σ²) under the current belief,
 * which is the non-conjugate update of Knowles and Minka (2011). At a point mass it is the tangent.
 */
public record ScalePrior(CovarianceNode variance, DoubleUnaryOperator logDensity) implements Fragment {
    private static final int POINTS = 121; // of the grid: a tenth of a standard deviation apart
    private static final double REACH = 7; // standard deviations, beyond which there is no mass

    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(variance, this::send));
    }

    private void send(State state, CovarianceNode.Inbox inbox) {
        CovarianceBelief belief = state.get(variance);
        double centre = belief.centre().logDeterminant();
        if (belief.isPoint()) {
            inbox.add((logFactor(centre - 1e-4) - logFactor(centre + 1e-4)) / 1e-4, 0);
            return;
        }
        double meanGap = average(belief, gap -> gap);
        double meanFactor = expectedLogFactor(state);
        DoubleUnaryOperator log = gap -> gap - meanGap;
        // The part of 1/σ² that log σ² does not explain, so that the two slopes can be fitted one by one.
        double logVariance = average(belief, gap -> square(log.applyAsDouble(gap)));
        double overlap = average(belief, gap -> Math.expm1(-gap) * log.applyAsDouble(gap)) / logVariance;
        DoubleUnaryOperator rest = gap -> Math.expm1(-gap) - overlap * log.applyAsDouble(gap);
        double onInverse = average(belief, gap -> (logFactor(centre + gap) - meanFactor) * rest.applyAsDouble(gap))
                / average(belief, gap -> square(rest.applyAsDouble(gap)));
        double onLog =
                average(belief, gap -> (logFactor(centre + gap) - meanFactor) * log.applyAsDouble(gap)) / logVariance;
        inbox.add(-2 * (onLog - overlap * onInverse), -2 * onInverse * Math.exp(centre));
    }

    @Override
    public double expectedLogFactor(State state) {
        CovarianceBelief belief = state.get(variance);
        double centre = belief.centre().logDeterminant();
        return belief.isPoint() ? logFactor(centre) : average(belief, gap -> logFactor(centre + gap));
    }

    private double logFactor(double logVariance) {
        return logDensity.applyAsDouble(Math.exp(0.5 * logVariance)) - 0.5 * logVariance - Math.log(2);
    }

    /** The mean of a function of log(σ²/centre), by the trapezoid rule on a grid that reaches further to the right. */
    private static double average(CovarianceBelief belief, DoubleUnaryOperator function) {
        double shape = 0.5 * belief.degreesOfFreedom();
        double low = -REACH / Math.sqrt(shape);
        double step = (-2 * low + 4 * REACH / shape) / (POINTS - 1);
        double total = 0;
        double sum = 0;
        for (int k = 0; k < POINTS; k++) {
            double gap = low + k * step;
            double weight = Math.exp(-shape * (gap + Math.expm1(-gap)));
            total += weight;
            sum += weight * function.applyAsDouble(gap);
        }
        return sum / total;
    }

    private static double square(double value) {
        return value * value;
    }
}
