package org.missive.models.internal.statespace;

import java.util.List;
import org.hipparchus.linear.RealMatrix;
import org.missive.core.internal.chain.BandedNode;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CovarianceBelief;
import org.missive.core.internal.node.CovarianceNode;

/**
 * The observations yₜ ~ N(B xₜ, R) at the steps where the same entries, picked by P, are seen. With C the inverse of
 * E(R⁻¹) and W = (PCPᵀ)⁻¹, a step sends its state the precision (PB)ᵀW PB. The unseen entries are integrated out
 * given the state, so with K = CPᵀW and S the scatter of the seen errors, R gets the count 1 and the scatter
 * K S Kᵀ + C − KPC.
 *
 * @param steps the steps, counted from 0
 * @param values the seen entries at each of them
 */
record LinearReadings(
        RealMatrix observation, BandedNode chain, CovarianceNode noise, int[] seen, int[] steps, double[][] values)
        implements Fragment {
    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(chain, this::toChain), new Edge<>(noise, (state, inbox) -> {
            RealMatrix centre = Dense.square(state.get(noise).centre().matrix());
            RealMatrix gain = centre.multiplyTransposed(picker()).multiply(Dense.inverse(seenNoise(state)));
            RealMatrix unseen = centre.subtract(gain.multiply(picker()).multiply(centre));
            inbox.add(
                    steps.length,
                    Dense.flat(Dense.sandwich(gain, scatter(state)).add(unseen.scalarMultiply(steps.length))));
        }));
    }

    @Override
    public double expectedLogFactor(State state) {
        CovarianceBelief belief = state.get(noise);
        RealMatrix seenNoise = seenNoise(state);
        double each = seen.length * Normal.LOG_TWO_PI
                + belief.meanLogDeterminant()
                - belief.centre().logDeterminant()
                + Dense.logDeterminant(seenNoise);
        return -0.5
                * (steps.length * each
                        + Dense.inverse(seenNoise).multiply(scatter(state)).getTrace());
    }

    private RealMatrix picker() {
        return Dense.picker(seen, observation.getRowDimension());
    }

    private RealMatrix seenNoise(State state) {
        return Dense.sandwich(picker(), Dense.square(state.get(noise).centre().matrix()));
    }

    private int place(int index) {
        return (steps[index] + 1) * observation.getColumnDimension();
    }

    private void toChain(State state, BandedNode.Inbox inbox) {
        RealMatrix reading = picker().multiply(observation);
        RealMatrix weighted = reading.transposeMultiply(Dense.inverse(seenNoise(state)));
        double[] block = Dense.flat(weighted.multiply(reading));
        for (int i = 0; i < steps.length; i++) {
            inbox.addBlock(place(i), 1, block);
            double[] shift = weighted.operate(values[i]);
            for (int k = 0; k < shift.length; k++) {
                inbox.addShift(place(i) + k, shift[k]);
            }
        }
    }

    private RealMatrix scatter(State state) {
        Scatter scatter = new Scatter(picker().multiply(observation));
        for (int i = 0; i < steps.length; i++) {
            scatter.add(state.get(chain), place(i), values[i]);
        }
        return scatter.total();
    }
}
