package org.missive.models.internal.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Memo;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.models.internal.belief.DiscreteNode;
import org.missive.models.internal.belief.Field;
import org.missive.models.internal.belief.Tally;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Expansion;
import org.missive.models.internal.term.Monomial;
import org.missive.models.internal.term.Tree;
import org.missive.models.internal.unroll.GaussianMixtureRows;

/**
 * Observed vectors from a mixture of Gaussians: y | z = k ~ N(μₖ, Λₖ⁻¹). The rows enter only through each component's
 * weighted count, sum and sum of products, which give S = Σ r E (y − μ)(y − μ)ᵀ and
 *
 * <pre>E log f = Σₖ ½ nₖ (E log|Λₖ| − d log 2π) − ½ tr(E Λₖ Sₖ)</pre>
 */
final class VectorRows implements Fragment {
    private final GaussianMixtureRows mixture;
    private final GaussianMixtureFragment rows;
    private final int order;
    private final int stride;
    private final List<Polynomial> means = new ArrayList<>();

    /** For each entry of the lower triangle, row by row: the product of two means, and the precision. */
    private final List<PolynomialProduct> products = new ArrayList<>();

    private final List<Polynomial> precisions = new ArrayList<>();
    private final Polynomial logDeterminant;
    private final PartlyObservedVectors incomplete;

    /** Each component's sums of the features in turn; those of the incomplete rows end with their entropy. */
    private final Memo<double[]> ofWhole;

    private final Memo<double[]> ofIncomplete;

    VectorRows(GaussianMixtureRows mixture, GaussianMixtureFragment rows, MomentCompiler moments) {
        this.mixture = mixture;
        this.rows = rows;
        this.order = mixture.columns();
        this.stride = Features.count(order);
        List<Tree> matrix = mixture.shared().subList(order, mixture.shared().size());
        List<List<Monomial>> centred = IntStream.range(0, order)
                .mapToObj(i -> expand(mixture.shared().get(i).plus(-rows.centre()[i])))
                .toList();
        for (int i = 0; i < order; i++) {
            means.add(moments.sum(centred.get(i)));
            for (int j = 0; j <= i; j++) {
                products.add(moments.product(centred.get(i), centred.get(j)));
                precisions.add(moments.sum(expand(matrix.get(i * order + j))));
            }
        }
        this.logDeterminant = moments.sum(expand(Tree.call(Op.LOG_DETERMINANT, matrix)));
        this.incomplete = new PartlyObservedVectors(mixture.data(), rows.centre());
        this.ofWhole = new Memo<>(rows.nodes());
        this.ofIncomplete = new Memo<>(nodes());
    }

    static List<Monomial> expand(Tree tree) {
        return Objects.requireNonNull(Expansion.of(tree));
    }

    @Override
    public List<Edge<?>> edges() {
        return MessageTarget.edges(nodes(), this::send);
    }

    private Stream<Node<?, ?>> nodes() {
        Stream<Node<?, ?>> continuous = Stream.concat(Moment.nodesOf(means).stream(), logDeterminant.nodes().stream());
        return Stream.concat(continuous, rows.nodes());
    }

    /** Columns over the components: the count, each sum, then each sum of products. */
    private double[][] sums(State state) {
        double[] whole = ofWhole.get(state, () -> {
            double[][] beliefs = rows.means(state);
            return rows.sum((from, to) -> sum(beliefs, from, to));
        });
        double[] rest = incompleteSums(state);
        double[][] columns = new double[stride][mixture.components()];
        IntStream.range(0, whole.length).forEach(at -> columns[at % stride][at / stride] = whole[at] + rest[at]);
        return columns;
    }

    private double[] sum(double[][] beliefs, int from, int to) {
        double[] sums = new double[mixture.components() * stride];
        Features features = new Features(mixture.data(), rows.centre());
        double[][] weights = new double[mixture.components()][features.capacity()];
        for (int first = from; first < to; first += features.capacity()) {
            int count = Math.min(features.capacity(), to - first);
            features.load(first, count);
            rows.weights(beliefs, first, count, weights);
            for (int k = 0; k < weights.length; k++) {
                features.addSums(weights[k], sums, k * stride);
            }
        }
        return sums;
    }

    private double[] incompleteSums(State state) {
        double[] sums = new double[mixture.components() * stride + 1];
        return incomplete.isEmpty()
                ? sums
                : ofIncomplete.get(state, () -> {
                    double[][] beliefs = rows.means(state);
                    incomplete.forEach(byComponent(state), (row, k, features, entropy) -> {
                        double weight = rows.weight(beliefs, row, k);
                        for (int i = 0; i < stride; i++) {
                            sums[k * stride + i] += weight * features[i];
                        }
                        sums[sums.length - 1] += weight * entropy;
                    });
                    return sums;
                });
    }

    /** Each component's coefficients of the features. */
    private double[][] byComponent(State state) {
        double[][] columns = coefficients(state);
        return IntStream.range(0, mixture.components())
                .mapToObj(k -> Arrays.stream(columns)
                        .mapToDouble(column -> Columns.at(column, k))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** Columns over the components: the coefficient of each feature in the mean log density. */
    private double[][] coefficients(State state) {
        double[][] coefficients = new double[stride][];
        Arrays.fill(coefficients, Columns.of(0));
        coefficients[0] = Columns.plus(
                Columns.times(0.5, logDeterminant.means(state)), Columns.of(-0.5 * order * Normal.LOG_TWO_PI));
        double[][] mean = means.stream().map(one -> one.means(state)).toArray(double[][]::new);
        for (int i = 0, entry = 0; i < order; i++) {
            for (int j = 0; j <= i; j++, entry++) {
                double[] weight =
                        Columns.times(i == j ? 0.5 : 1, precisions.get(entry).means(state));
                coefficients[1 + order + entry] = Columns.times(-1, weight);
                coefficients[1 + i] = Columns.plus(coefficients[1 + i], Columns.times(weight, mean[j]));
                coefficients[1 + j] = Columns.plus(coefficients[1 + j], Columns.times(weight, mean[i]));
                coefficients[0] = Columns.plus(
                        coefficients[0],
                        Columns.times(
                                coefficients[1 + order + entry],
                                products.get(entry).means(state)));
            }
        }
        return coefficients;
    }

    @Override
    public double expectedLogFactor(State state) {
        double[][] sums = sums(state);
        double[][] coefficients = coefficients(state);
        return IntStream.range(0, stride)
                        .mapToDouble(i -> Columns.total(Columns.times(sums[i], coefficients[i]), mixture.components()))
                        .sum()
                + incompleteSums(state)[mixture.components() * stride];
    }

    private void send(State state, MessageTarget recipient) {
        if (recipient.node() instanceof DiscreteNode) {
            sendToSelectors(byComponent(state), recipient);
            return;
        }
        double[][] sums = sums(state);
        logDeterminant.send(state, Columns.times(0.5, sums[0]), recipient);
        for (int i = 0, entry = 0; i < order; i++) {
            for (int j = 0; j <= i; j++, entry++) {
                double share = i == j ? 0.5 : 1;
                if (recipient.node() instanceof Field) {
                    double[] weight = Columns.times(share, precisions.get(entry).means(state));
                    means.get(i).send(state, Columns.times(weight, sums[1 + j]), recipient);
                    means.get(j).send(state, Columns.times(weight, sums[1 + i]), recipient);
                    products.get(entry).send(state, Columns.times(-1, Columns.times(weight, sums[0])), recipient);
                } else {
                    double[] crossed = Columns.plus(
                            Columns.times(sums[1 + i], means.get(j).means(state)),
                            Columns.times(sums[1 + j], means.get(i).means(state)));
                    double[] squares = Columns.plus(
                            sums[1 + order + entry],
                            Columns.times(sums[0], products.get(entry).means(state)));
                    precisions
                            .get(entry)
                            .send(
                                    state,
                                    Columns.times(share, Columns.plus(crossed, Columns.times(-1, squares))),
                                    recipient);
                }
            }
        }
    }

    private void sendToSelectors(double[][] coefficients, MessageTarget recipient) {
        double[] logs = ((Tally) recipient.inbox()).coefficients();
        rows.send((from, to) -> score(coefficients, from, to, recipient.node(), logs));
        incomplete.forEach(coefficients, (row, k, features, entropy) -> {
            int offset = rows.offset(row, recipient.node());
            if (offset >= 0) {
                logs[offset + k] += Vectors.dot(coefficients[k], features) + entropy;
            }
        });
    }

    private void score(double[][] coefficients, int from, int to, Node<?, ?> node, double[] logs) {
        Features features = new Features(mixture.data(), rows.centre());
        int[] offsets = new int[features.capacity()];
        double[] own = new double[offsets.length];
        for (int first = from; first < to; first += offsets.length) {
            int count = Math.min(offsets.length, to - first);
            features.load(first, count);
            for (int row = 0; row < count; row++) {
                offsets[row] = rows.offset(first + row, node);
            }
            for (int k = 0; k < coefficients.length; k++) {
                features.combine(coefficients[k], own);
                scatter(own, count, offsets, k, logs);
            }
        }
    }

    private static void scatter(double[] own, int count, int[] offsets, int component, double[] logs) {
        for (int row = 0; row < count; row++) {
            if (offsets[row] >= 0) {
                logs[offsets[row] + component] += own[row];
            }
        }
    }
}
