package org.missive.models.internal.belief;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.term.Simulation;
import org.missive.models.planning.Chances;

/** Discrete entries that share no factor, such as a mixture's labels. Each belief is the softmax of its messages. */
public final class Labels extends DiscreteNode {
    private static final int CHUNK = 1024; // entries: enough to hide a task's overhead

    /** A value this much less likely than the best, in logarithms, is rounded to impossible. */
    private static final double LEAST_LOG_RATIO = -45;

    private static final double LARGEST_PRODUCT = 1e200; // it is folded into the logarithm well before it overflows

    private final Workers workers;

    public Labels(int[] choices, IntUnaryOperator sizes, IntFunction<String> places, Workers workers) {
        super(choices, sizes, places);
        this.workers = workers;
    }

    @Override
    public int statistics() {
        return starts[choices.length];
    }

    @Override
    public Chances start(Start start) {
        return new Chances(firstWeights(start), 0, null, /* settled= */ true);
    }

    /** The full step is exact, so it is always taken. It takes over the inbox. */
    @Override
    public Chances step(Tally inbox, Chances earlier, double length) {
        double[] values = inbox.coefficients();
        List<Double> entropies = workers.map(
                (choices.length + CHUNK - 1) / CHUNK,
                chunk -> normalize(values, chunk * CHUNK, Math.min(choices.length, (chunk + 1) * CHUNK)));
        return new Chances(
                values, entropies.stream().mapToDouble(Double::doubleValue).sum(), null, /* settled= */ true);
    }

    /** Returns the entropy of a run of entries. Their totals are multiplied up, which saves a logarithm for each. */
    private double normalize(double[] values, int first, int end) {
        double entropy = 0;
        double totals = 1;
        for (int position = first; position < end; position++) {
            int from = starts[position];
            int to = starts[position + 1];
            double largest = largest(values, position);
            double total = 0;
            double weighted = 0;
            for (int k = from; k < to; k++) {
                double log = values[k] - largest;
                if (log < LEAST_LOG_RATIO) {
                    values[k] = 0;
                } else {
                    values[k] = Math.exp(log);
                    total += values[k];
                    weighted += values[k] * log;
                }
            }
            double scale = 1 / total;
            for (int k = from; k < to; k++) {
                values[k] *= scale;
            }
            entropy -= weighted * scale;
            totals *= total;
            if (totals > LARGEST_PRODUCT) {
                entropy += Math.log(totals);
                totals = 1;
            }
        }
        return entropy + Math.log(totals);
    }

    private double largest(double[] values, int position) {
        double largest = Double.NEGATIVE_INFINITY;
        for (int k = starts[position]; k < starts[position + 1]; k++) {
            largest = Math.max(largest, values[k]);
        }
        if (largest == Double.NEGATIVE_INFINITY) {
            throw impossible(position);
        }
        return largest;
    }

    @Override
    public IntUnaryOperator draw(Chances belief, Randomness random) {
        return position -> Simulation.category(belief.means(), starts[position], size(position), random);
    }
}
