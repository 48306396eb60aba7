package org.missive.models.internal.factor;

import java.util.List;
import java.util.Set;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.term.Columns;

/**
 * The product of two polynomials that may read the same entries. Its mean is the product of theirs plus their
 * covariance, and that is built up over each pair of terms from the factors that they share.
 */
record PolynomialProduct(Polynomial one, Polynomial other, Polynomial pairs) implements Moment {
    /** The product of two factors that are not independent. */
    record Shared(Moment product, Moment left, Moment right) implements Moment {
        double[] productOfMeans(State state) {
            return Columns.times(left.means(state), right.means(state));
        }

        double[] covariances(State state) {
            return product instanceof FieldProduct gaussian
                    ? gaussian.covariances(state)
                    : Columns.plus(product.means(state), Columns.times(-1, productOfMeans(state)));
        }

        @Override
        public double[] means(State state) {
            return product.means(state);
        }

        @Override
        public void send(State state, double[] weights, MessageTarget recipient) {
            product.send(state, weights, recipient);
        }

        @Override
        public Set<Node<?, ?>> nodes() {
            return product.nodes();
        }
    }

    double[] covariances(State state) {
        double[] sum = Columns.of(0);
        for (Polynomial.Term pair : pairs.terms()) {
            if (pair.factors().stream().anyMatch(Shared.class::isInstance)) {
                sum = Columns.plus(sum, Columns.times(covariance(pair.factors(), state), pair.coefficient()));
            }
        }
        return sum;
    }

    /** Π(a + c) − Πa without the subtraction, for products of means a and covariances c. */
    private static double[] covariance(List<Moment> factors, State state) {
        if (factors.size() == 1) {
            return ((Shared) factors.get(0)).covariances(state);
        }
        double[] centre = Columns.of(1);
        double[] excess = Columns.of(0);
        for (Moment factor : factors) {
            double[] own = factor instanceof Shared shared ? shared.productOfMeans(state) : factor.means(state);
            double[] covariance = factor instanceof Shared shared ? shared.covariances(state) : Columns.of(0);
            excess = Columns.plus(
                    Columns.times(excess, Columns.plus(own, covariance)), Columns.times(centre, covariance));
            centre = Columns.times(centre, own);
        }
        return excess;
    }

    @Override
    public double[] means(State state) {
        double[] first = one.means(state);
        return Columns.plus(
                Columns.times(first, one.terms() == other.terms() ? first : other.means(state)), covariances(state));
    }

    @Override
    public void send(State state, double[] weights, MessageTarget recipient) {
        pairs.send(state, weights, recipient);
    }

    /** Sends the gradient of the weighted covariances alone. */
    void sendCovariance(State state, double[] weights, MessageTarget recipient) {
        double[] negated = Columns.times(-1, weights);
        send(state, weights, recipient);
        one.send(state, Columns.times(negated, other.means(state)), recipient);
        other.send(state, Columns.times(negated, one.means(state)), recipient);
    }

    @Override
    public Set<Node<?, ?>> nodes() {
        return pairs.nodes();
    }
}
