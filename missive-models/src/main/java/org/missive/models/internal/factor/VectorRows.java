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
import org.missive.core.internal.math.Normal;
import org.missive.models.internal.belief.Chooser;
import org.missive.models.internal.belief.Field;
import org.missive.models.internal.belief.Tally;
import org.missive.models.internal.program.Op;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Expansion;
import org.missive.models.internal.term.Monomial;
import org.missive.models.internal.term.Tree;
import org.missive.models.internal.unroll.Crowd;

/**
 * Observed vectors from a mixture of Gaussians: y | z = k ~ N(μₖ, Λₖ⁻¹). The rows enter only through each component's
 * weighted count, sum and sum of products, which give S = Σ r E (y − μ)(y − μ)ᵀ and
 *
 * <pre>E log f = Σₖ ½ nₖ (E log|Λₖ| − d log 2π) − ½ tr(E Λₖ Sₖ)</pre>
 */
final class VectorRows implements Fragment {
    private final Crowd crowd;
    private final CrowdRows rows;
    private final int order;
    private final int stride;
    private final List<Polynomial> means = new ArrayList<>();

    /** For each entry of the lower triangle, row by row: the product of two means, and the precision. */
    private final List<Product> products = new ArrayList<>();

    private final List<Polynomial> precisions = new ArrayList<>();
    private final Polynomial logDeterminant;
    private final Memo<double[]> memo;

    VectorRows(Crowd crowd, CrowdRows rows, Moments moments) {
        this.crowd = crowd;
        this.rows = rows;
        this.order = crowd.columns();
        this.stride = 1 + order + order * (order + 1) / 2;
        List<Tree> matrix = crowd.shared().subList(order, crowd.shared().size());
        List<List<Monomial>> centred = IntStream.range(0, order)
                .mapToObj(i -> expand(crowd.shared().get(i).plus(-rows.centre()[i])))
                .toList();
        for (int i = 0; i < order; i++) {
            means.add(moments.sum(centred.get(i)));
            for (int j = 0; j <= i; j++) {
                products.add(moments.product(centred.get(i), centred.get(j)));
                precisions.add(moments.sum(expand(matrix.get(i * order + j))));
            }
        }
        this.logDeterminant = moments.sum(expand(Tree.call(Op.LOG_DETERMINANT, matrix)));
        this.memo = new Memo<>(rows.nodes());
    }

    static List<Monomial> expand(Tree tree) {
        return Objects.requireNonNull(Expansion.of(tree));
    }

    @Override
    public List<Edge<?>> edges() {
        Stream<Node<?, ?>> continuous = Stream.concat(Moment.nodesOf(means).stream(), logDeterminant.nodes().stream());
        return Mail.edges(Stream.concat(continuous, rows.nodes()), this::send);
    }

    /** Columns over the components: the count, each sum, then each sum of products. */
    private double[][] sums(State state) {
        double[] flat = memo.get(state, () -> {
            double[][] beliefs = rows.means(state);
            return rows.sum((from, to) -> sum(beliefs, from, to));
        });
        double[][] columns = new double[stride][crowd.components()];
        IntStream.range(0, flat.length).forEach(at -> columns[at % stride][at / stride] = flat[at]);
        return columns;
    }

    private double[] sum(double[][] beliefs, int from, int to) {
        double[] sums = new double[crowd.components() * stride];
        double[] weights = new double[crowd.components()];
        double[] features = new double[stride];
        for (int row = from; row < to; row++) {
            rows.weights(beliefs, row, weights);
            features(row, features);
            for (int k = 0; k < weights.length; k++) {
                double weight = weights[k];
                for (int i = 0, at = k * stride; weight > CrowdRows.NEGLIGIBLE && i < stride; i++) {
                    sums[at + i] += weight * features[i];
                }
            }
        }
        return sums;
    }

    /** One, the centred row, and its products. The log density is linear in these. */
    private void features(int row, double[] into) {
        into[0] = 1;
        for (int i = 0, at = 1 + order; i < order; i++) {
            into[1 + i] = crowd.data()[row * order + i] - rows.centre()[i];
            for (int j = 0; j <= i; j++) {
                into[at++] = into[1 + i] * into[1 + j];
            }
        }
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
                .mapToDouble(i -> Columns.total(Columns.times(sums[i], coefficients[i]), crowd.components()))
                .sum();
    }

    private void send(State state, Mail mail) {
        if (mail.node() instanceof Chooser) {
            double[][] columns = coefficients(state);
            double[] flat = new double[crowd.components() * stride];
            Arrays.setAll(flat, at -> Columns.at(columns[at % stride], at / stride));
            rows.send((from, to) -> score(flat, from, to, mail));
            return;
        }
        double[][] sums = sums(state);
        logDeterminant.send(state, Columns.times(0.5, sums[0]), mail);
        for (int i = 0, entry = 0; i < order; i++) {
            for (int j = 0; j <= i; j++, entry++) {
                double share = i == j ? 0.5 : 1;
                if (mail.node() instanceof Field) {
                    double[] weight = Columns.times(share, precisions.get(entry).means(state));
                    means.get(i).send(state, Columns.times(weight, sums[1 + j]), mail);
                    means.get(j).send(state, Columns.times(weight, sums[1 + i]), mail);
                    products.get(entry).send(state, Columns.times(-1, Columns.times(weight, sums[0])), mail);
                } else {
                    double[] crossed = Columns.plus(
                            Columns.times(sums[1 + i], means.get(j).means(state)),
                            Columns.times(sums[1 + j], means.get(i).means(state)));
                    double[] squares = Columns.plus(
                            sums[1 + order + entry],
                            Columns.times(sums[0], products.get(entry).means(state)));
                    precisions
                            .get(entry)
                            .send(state, Columns.times(share, Columns.plus(crossed, Columns.times(-1, squares))), mail);
                }
            }
        }
    }

    private boolean score(double[] coefficients, int from, int to, Mail mail) {
        double[] logs = ((Tally) mail.inbox()).coefficients();
        double[] features = new double[stride];
        int components = crowd.components();
        for (int row = from; row < to; row++) {
            int offset = rows.offset(row, mail.node());
            features(row, features);
            for (int k = 0; k < components && offset >= 0; k++) {
                double log = 0;
                for (int i = 0, at = k * stride; i < stride; i++) {
                    log += coefficients[at + i] * features[i];
                }
                logs[offset + k] += log;
            }
        }
        return true;
    }
}
