package org.missive.models.internal.factor;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.program.Relation;
import org.missive.models.internal.term.Columns;

/** A user's term of the bound, as a function of the means of some expressions. Its messages follow by the chain rule. */
record CustomMoment(Relation.Custom custom, List<Moment> inputs, int cases, Set<Node<?, ?>> nodes) implements Moment {
    private double[][] columns(State state) {
        return inputs.stream().map(input -> input.means(state)).toArray(double[][]::new);
    }

    private static double[] read(double[][] columns, int at, double[] into) {
        for (int i = 0; i < into.length; i++) {
            into[i] = Columns.at(columns[i], at);
        }
        return into;
    }

    @Override
    public double[] means(State state) {
        double[][] columns = columns(state);
        double[] given = new double[columns.length];
        double[] terms = new double[cases];
        Arrays.setAll(terms, at -> custom.term().applyAsDouble(read(columns, at, given)));
        return terms;
    }

    @Override
    public void send(State state, double[] weights, MessageTarget recipient) {
        double[][] columns = columns(state);
        double[][] gradients = new double[columns.length][cases];
        double[] given = new double[columns.length];
        double[] gradient = new double[columns.length];
        for (int at = 0; at < cases; at++) {
            Arrays.fill(gradient, 0);
            custom.gradient().accept(read(columns, at, given), gradient);
            for (int i = 0; i < gradient.length; i++) {
                gradients[i][at] = gradient[i];
            }
        }
        for (int i = 0; i < gradients.length; i++) {
            inputs.get(i).send(state, Columns.times(weights, gradients[i]), recipient);
        }
    }
}
