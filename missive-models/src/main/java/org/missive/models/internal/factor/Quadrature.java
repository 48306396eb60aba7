package org.missive.models.internal.factor;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.GaussHermite;
import org.missive.models.internal.belief.Grid;
import org.missive.models.internal.belief.Scalars;
import org.missive.models.internal.belief.Tally;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Tree;

/**
 * Any log factor ℓ of a few predictors and scalars, averaged by a product of Gauss rules. A scalar is sent ℓ averaged
 * over the rest. The predictors' message needs no derivative: with covariance L Lᵀ and standard normal z, Stein's
 * identity gives
 *
 * <pre>E ∇ℓ = L⁻ᵀ E(ℓ z),   E ∇²ℓ = L⁻ᵀ E(ℓ (z zᵀ − I)) L⁻¹</pre>
 */
final class Quadrature implements Moment {
    /** The most predictors and scalars together. */
    static final int MOST_INPUTS = 6;

    private static final int[] ORDERS = {1, 20, 9, 6, 4, 3, 3};

    private final Tree logFactor;
    private final int order;
    private final List<PolynomialProduct> products;
    private final List<Scalar> scalars;
    private final int cases;
    private final Set<Node<?, ?>> nodes = new LinkedHashSet<>();
    private final double[][] scores;
    private final double[] scoreWeights;

    /** A scalar input. */
    record Scalar(Scalars node, Tree.Leaf leaf, CasesByEntry readers) {}

    /** Takes the factor with the predictors as its first inputs, and the product of each two predictors, row by row of the lower triangle. */
    Quadrature(Tree logFactor, int order, List<PolynomialProduct> products, List<Scalar> scalars, int cases) {
        this.logFactor = logFactor;
        this.order = order;
        this.products = products;
        this.scalars = scalars;
        this.cases = cases;
        products.forEach(product -> nodes.addAll(product.nodes()));
        scalars.forEach(scalar -> nodes.add(scalar.node()));
        GaussHermite rule = GaussHermite.of(ORDERS[order]);
        scores = new double[(int) Math.round(Math.pow(ORDERS[order], order))][order];
        scoreWeights = Vectors.filled(scores.length, 1);
        for (int point = 0; point < scores.length; point++) {
            for (int axis = 0, rest = point; axis < order; axis++, rest /= ORDERS[order]) {
                scores[point][axis] = rule.nodes()[rest % ORDERS[order]];
                scoreWeights[point] *= rule.weights()[rest % ORDERS[order]];
            }
        }
    }

    /** The evaluations of the factor in one pass, if no scalar is a point. */
    double work() {
        return cases * scores.length * Math.pow(2, scalars.size());
    }

    private PolynomialProduct product(int row, int column) {
        return products.get(row * (row + 1) / 2 + column);
    }

    /** The inputs' beliefs at one moment. */
    private final class Inputs {
        private final double[][] means = new double[order][];
        private final double[][] covariances;
        private final List<Scalars.Beliefs> beliefs;

        Inputs(State state) {
            Arrays.setAll(means, axis -> product(axis, axis).one().means(state));
            covariances =
                    products.stream().map(product -> product.covariances(state)).toArray(double[][]::new);
            beliefs = scalars.stream().map(scalar -> state.get(scalar.node())).toList();
        }

        /** A little is added to each variance, so that a point estimate still has derivatives. */
        Cholesky spread(int at) {
            double[] lower = new double[order * order];
            for (int i = 0, entry = 0; i < order; i++) {
                for (int j = 0; j <= i; j++) {
                    double own = Columns.at(covariances[entry++], at);
                    double rest = own;
                    for (int k = 0; k < j; k++) {
                        rest -= lower[i * order + k] * lower[j * order + k];
                    }
                    double least = own > 0 ? 1e-8 * own : 1e-8 * (1 + Math.abs(Columns.at(means[i], at)));
                    lower[i * order + j] = i == j ? Math.sqrt(Math.max(rest, least)) : rest / lower[j * order + j];
                }
            }
            return Cholesky.fromLower(lower);
        }

        /** The factor at each Gaussian point, averaged over the scalars but for one that may be held at a value. */
        double[] logValues(int at, Cholesky spread, int held, double value) {
            double[] inputs = new double[order + scalars.size()];
            double[] logValues = new double[scores.length];
            for (int point = 0; point < logValues.length; point++) {
                for (int i = 0; i < order; i++) {
                    inputs[i] = Columns.at(means[i], at);
                    for (int k = 0; k <= i; k++) {
                        inputs[i] += spread.get(i, k) * scores[point][k];
                    }
                }
                logValues[point] = overScalars(at, inputs, 0, held, value);
            }
            return logValues;
        }

        private double overScalars(int at, double[] inputs, int next, int held, double value) {
            if (next == scalars.size()) {
                return logFactor.at(at, inputs);
            }
            if (next == held) {
                inputs[order + next] = value;
                return overScalars(at, inputs, next + 1, held, value);
            }
            Grid.Points rule =
                    beliefs.get(next).grid(scalars.get(next).leaf().entry(at)).rule();
            double sum = 0;
            for (int k = 0; k < rule.values().length; k++) {
                inputs[order + next] = rule.values()[k];
                sum += rule.weights()[k] * overScalars(at, inputs, next + 1, held, value);
            }
            return sum;
        }

        double mean(int at, int held, double value) {
            return Vectors.dot(scoreWeights, logValues(at, spread(at), held, value));
        }
    }

    @Override
    public double[] means(State state) {
        Inputs inputs = new Inputs(state);
        double[] means = new double[cases];
        Arrays.setAll(means, at -> inputs.mean(at, -1, 0));
        return means;
    }

    @Override
    public void send(State state, double[] weights, MessageTarget recipient) {
        Inputs inputs = new Inputs(state);
        for (int i = 0; i < scalars.size(); i++) {
            int held = i;
            Scalar scalar = scalars.get(i);
            Tally inbox = recipient.of(scalar.node());
            if (inbox != null) {
                inbox.add((entry, x) -> scalar.readers().sum(entry, weights, at -> inputs.mean(at, held, x)));
            }
        }
        if (products.stream().anyMatch(product -> product.nodes().contains(recipient.node()))) {
            sendToPredictors(state, inputs, weights, recipient);
        }
    }

    private void sendToPredictors(State state, Inputs inputs, double[] weights, MessageTarget recipient) {
        double[][] slopes = new double[order][cases];
        double[][] curvatures = new double[products.size()][cases];
        for (int at = 0; at < cases; at++) {
            if (Columns.at(weights, at) != 0) {
                differentiate(inputs, at, Columns.at(weights, at), slopes, curvatures);
            }
        }
        for (int i = 0; i < order; i++) {
            product(i, i).one().send(state, slopes[i], recipient);
        }
        for (int entry = 0; entry < curvatures.length; entry++) {
            products.get(entry).sendCovariance(state, curvatures[entry], recipient);
        }
    }

    /** Writes one case's weighted gradients in the means and in the covariances. */
    private void differentiate(Inputs inputs, int at, double weight, double[][] slopes, double[][] curvatures) {
        Cholesky spread = inputs.spread(at);
        double[] logValues = inputs.logValues(at, spread, -1, 0);
        double mean = Vectors.dot(scoreWeights, logValues);
        double[] direction = new double[order];
        for (int point = 0; point < logValues.length; point++) {
            double share = weight * scoreWeights[point] * (logValues[point] - mean);
            System.arraycopy(scores[point], 0, direction, 0, order);
            spread.solveUpper(direction);
            for (int i = 0, entry = 0; i < order; i++) {
                slopes[i][at] += share * direction[i];
                for (int j = 0; j <= i; j++) {
                    curvatures[entry++][at] += (i == j ? 0.5 : 1) * share * direction[i] * direction[j];
                }
            }
        }
    }

    @Override
    public Set<Node<?, ?>> nodes() {
        return nodes;
    }
}
