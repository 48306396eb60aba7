package org.missive.models.internal.factor;

import java.util.List;
import java.util.Set;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.term.Columns;

/**
 * A sum of products of independent moments. Each is sent the product of the others' means, which is the variational
 * message of Winn and Bishop (2005), "Variational Message Passing", for any conjugate factor.
 */
record Polynomial(List<Polynomial.Term> terms, Set<Node<?, ?>> nodes) implements Moment {
    /** A product of known columns and of moments. */
    record Term(List<double[]> coefficients, List<Moment> factors) {
        double[] coefficient() {
            return coefficients.stream().reduce(Columns.of(1), Columns::times);
        }

        /** The product, without one factor or, given -1, with all. */
        double[] product(State state, int without) {
            double[] product = Columns.of(1);
            for (int i = 0; i < factors.size(); i++) {
                product = i == without
                        ? product
                        : Columns.times(product, factors.get(i).means(state));
            }
            return Columns.times(product, coefficient());
        }
    }

    static Polynomial of(List<Term> terms) {
        return new Polynomial(
                terms,
                Moment.nodesOf(
                        terms.stream().flatMap(term -> term.factors().stream()).toList()));
    }

    @Override
    public double[] means(State state) {
        double[] sum = Columns.of(0);
        for (Term term : terms) {
            sum = Columns.plus(sum, term.product(state, -1));
        }
        return sum;
    }

    @Override
    public void send(State state, double[] weights, MessageTarget recipient) {
        for (Term term : terms) {
            for (int i = 0; i < term.factors().size(); i++) {
                if (term.factors().get(i).nodes().contains(recipient.node())) {
                    term.factors().get(i).send(state, Columns.times(weights, term.product(state, i)), recipient);
                }
            }
        }
    }
}
