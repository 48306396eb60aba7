package org.missive.models.internal.belief;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.math.Randomness;
import org.missive.models.internal.program.NumberArray;

/** A node of discrete entries. Its statistics are the indicators of each entry's values, then those of the joint values of any tables. */
public abstract class DiscreteNode implements Tallied<DiscreteNode.Chances> {
    final int[] choices;

    /** Where each entry's statistics start, followed by the end of the last. */
    final int[] starts;

    private final IntFunction<String> places;

    /**
     * The belief.
     *
     * @param natural the log tables that it came from, where they are kept
     * @param settled false if loopy propagation stopped short of a fixed point
     */
    public record Chances(
            double[] means, double entropy, @Nullable Tally natural, boolean settled) implements Means {}

    /** Takes the entries' numbers among all discrete ones, and by those numbers their sizes and where they were written. */
    DiscreteNode(int[] choices, IntUnaryOperator sizes, IntFunction<String> places) {
        this.choices = choices;
        this.places = places;
        this.starts = new int[choices.length + 1];
        for (int position = 0; position < choices.length; position++) {
            long end = (long) starts[position] + sizes.applyAsInt(choices[position]);
            if (end > NumberArray.MOST_CELLS * 4L) {
                throw new BadInputException(
                        places.apply(choices[position]),
                        "the discrete unknowns have too many values in all to hold; use fewer rows or values");
            }
            starts[position + 1] = (int) end;
        }
    }

    @Override
    public boolean proper(Chances belief) {
        return belief.natural() != null;
    }

    public int[] choices() {
        return choices;
    }

    /** Where the statistics of the entry at a position start. */
    public int offset(int position) {
        return starts[position];
    }

    int size(int position) {
        return starts[position + 1] - starts[position];
    }

    /** Gives each position its value, counted from 0, in one joint draw. A position may be asked for more than once. */
    public abstract IntUnaryOperator draw(Chances belief, Randomness random);

    /** The entries' first weights, with room for the tables'. */
    double[] firstWeights(Start start) {
        double[] means = new double[statistics()];
        for (int position = 0; position < choices.length; position++) {
            start.weights(choices[position], means, starts[position], size(position));
        }
        return means;
    }

    /** Adds a share of the product of some entries' weights to a table. */
    void addProduct(double[] means, int[] scope, int table, double share) {
        int entries = Arrays.stream(scope).map(this::size).reduce(1, (a, b) -> a * b);
        for (int joint = 0; joint < entries; joint++) {
            double product = share;
            for (int slot = scope.length - 1, rest = joint; slot >= 0; rest /= size(scope[slot--])) {
                product *= means[starts[scope[slot]] + rest % size(scope[slot])];
            }
            means[table + joint] += product;
        }
    }

    BadInputException impossible(int position) {
        return new BadInputException(
                places.apply(choices[position]),
                "no value of this variable is possible; either the data contradict the model, or a factor with zeros has been factorized and needs the sum-product rule");
    }

    BadInputException refusal(int position, String problem) {
        return new BadInputException(places.apply(choices[position]), problem);
    }
}
