package org.missive.models.internal.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Monomial;
import org.missive.models.internal.term.Tree;
import org.missive.models.internal.unroll.GaussianMixtureRows;

/**
 * A table of observations from a mixture of factor models: yᵢⱼ | zᵢ = k ~ N(μₖⱼ + wₖⱼᵀxᵢₖ, 1/τₖⱼ), with any cells
 * missing. With no scores x it is a mixture of diagonal Gaussians. For u = (1, x) and v = (μ, w), the rows enter
 * through the sums Σ r y², Σ r y E u and Σ r E u uᵀ over the observed cells of each column, and
 *
 * <pre>E log f = Σₖⱼ ½ n (E log τ − log 2π) − ½ E τ (Σ r y² − 2 E vᵀ Σ r y E u + tr(E v vᵀ Σ r E u uᵀ))</pre>
 */
final class TableRows implements Fragment {
    private final GaussianMixtureRows mixture;
    private final GaussianMixtureFragment rows;
    private final int columns;

    /** The length of u and of v, and the number of entries in a lower triangle of that order. */
    private final int order;

    private final int pairs;
    private final List<Polynomial> loadings = new ArrayList<>();
    private final List<PolynomialProduct> products = new ArrayList<>();
    private final Polynomial precision;
    private final Polynomial logPrecision;
    private final Scores scores;
    private final Memo<double[]> memo;

    /** Takes the moments of the cases for each component and column, and the rows' scores. */
    TableRows(GaussianMixtureRows mixture, GaussianMixtureFragment rows, MomentCompiler shared, Scores scores) {
        this.mixture = mixture;
        this.rows = rows;
        this.columns = mixture.columns();
        this.order = 1 + mixture.scores().size();
        this.pairs = order * (order + 1) / 2;
        this.scores = scores;
        double[] centres = new double[mixture.components() * columns];
        Arrays.setAll(centres, at -> rows.centre()[at % columns]);
        List<List<Monomial>> vector = IntStream.range(0, order)
                .mapToObj(i -> VectorRows.expand(
                        i == 0
                                ? mixture.shared().get(0).minus(new Tree.Known(centres))
                                : mixture.shared().get(i + 1)))
                .toList();
        for (int i = 0; i < order; i++) {
            loadings.add(shared.sum(vector.get(i)));
            for (int j = 0; j <= i; j++) {
                products.add(shared.product(vector.get(i), vector.get(j)));
            }
        }
        this.precision = shared.sum(VectorRows.expand(mixture.shared().get(1)));
        this.logPrecision = shared.sum(VectorRows.expand(mixture.shared().get(1).log()));
        this.memo = new Memo<>(Stream.<Node<?, ?>>concat(rows.nodes(), scores.nodes()));
    }

    @Override
    public List<Edge<?>> edges() {
        Stream<Stream<? extends Node<?, ?>>> nodes = Stream.<Stream<? extends Node<?, ?>>>of(
                Moment.nodesOf(loadings).stream(), precision.nodes().stream(), scores.nodes(), rows.nodes());
        return MessageTarget.edges(nodes.<Node<?, ?>>flatMap(some -> some), this::send);
    }

    /** The numbers kept for each component and column: one for y², then those for y u, then those for u uᵀ. */
    private int stride() {
        return 1 + order + pairs;
    }

    private double[][] sums(State state) {
        double[] flat = memo.get(state, () -> {
            double[][] beliefs = rows.means(state);
            Scores.Reader reader = scores.reader(state);
            return rows.sum((from, to) -> sum(beliefs, reader, from, to));
        });
        double[][] sums = new double[stride()][mixture.components() * columns];
        IntStream.range(0, flat.length).forEach(at -> sums[at % stride()][at / stride()] = flat[at]);
        return sums;
    }

    /** The products u uᵀ are summed once for all columns, less those of the rows that a column misses. */
    private double[] sum(double[][] beliefs, Scores.Reader reader, int from, int to) {
        int components = mixture.components();
        int stride = stride();
        double[] data = mixture.data();
        double[] centre = rows.centre();
        double[] sums = new double[components * columns * stride];
        double[] squares = new double[components * pairs];
        double[] weights = new double[components];
        double[] first = Vectors.filled(order, 1);
        double[] second = Vectors.filled(pairs, 1);
        for (int row = from; row < to; row++) {
            rows.weights(beliefs, row, weights);
            for (int k = 0; k < components; k++) {
                double weight = weights[k];
                if (weight < GaussianMixtureFragment.NEGLIGIBLE) {
                    continue;
                }
                reader.read(row * components + k, first, second);
                add(weight, second, squares, k * pairs);
                for (int j = 0, at = k * columns * stride; j < columns; j++, at += stride) {
                    double y = data[row * columns + j] - centre[j];
                    if (Double.isNaN(y)) {
                        add(-weight, second, sums, at + 1 + order);
                    } else {
                        sums[at] += weight * y * y;
                        add(weight * y, first, sums, at + 1);
                    }
                }
            }
        }
        for (int at = 0; at < components * columns * pairs; at++) {
            sums[at / pairs * stride + 1 + order + at % pairs] += squares[at / pairs / columns * pairs + at % pairs];
        }
        return sums;
    }

    private static void add(double scale, double[] source, double[] target, int at) {
        for (int i = 0; i < source.length; i++) {
            target[at + i] += scale * source[i];
        }
    }

    /** Columns of what each sum is multiplied by in the mean squared residual. */
    private double[][] multipliers(State state) {
        double[][] multipliers = new double[stride()][];
        multipliers[0] = Columns.of(1);
        for (int i = 0, pair = 0; i < order; i++) {
            multipliers[1 + i] = Columns.times(-2, loadings.get(i).means(state));
            for (int j = 0; j <= i; j++, pair++) {
                multipliers[1 + order + pair] =
                        Columns.times(i == j ? 1 : 2, products.get(pair).means(state));
            }
        }
        return multipliers;
    }

    /** For each component and column, what each sum is multiplied by in the mean log factor. */
    private double[] coefficients(State state) {
        double[][] multipliers = multipliers(state);
        double[] scale = Columns.times(-0.5, precision.means(state));
        double[] logs = logPrecision.means(state);
        int stride = stride();
        double[] flat = new double[mixture.components() * columns * stride];
        Arrays.setAll(
                flat,
                at -> Columns.at(scale, at / stride) * Columns.at(multipliers[at % stride], at / stride)
                        + (at % stride == 1 + order ? 0.5 * (Columns.at(logs, at / stride) - Normal.LOG_TWO_PI) : 0));
        return flat;
    }

    @Override
    public double expectedLogFactor(State state) {
        double[][] sums = sums(state);
        double[] coefficients = coefficients(state);
        return IntStream.range(0, coefficients.length)
                .mapToDouble(at -> coefficients[at] * sums[at % stride()][at / stride()])
                .sum();
    }

    private void send(State state, MessageTarget recipient) {
        if (recipient.node() instanceof DiscreteNode) {
            RowTerms terms = new RowTerms(coefficients(state));
            Scores.Reader reader = scores.reader(state);
            rows.send((from, to) -> sendToSelectors(terms, reader, from, to, recipient));
        } else if (scores.nodes().anyMatch(recipient.node()::equals)) {
            sendToScores(new RowTerms(coefficients(state)), rows.means(state), (Field.Quadratics) recipient.inbox());
        } else if (recipient.node() instanceof Field) {
            double[][] sums = sums(state);
            double[] scale = precision.means(state);
            for (int i = 0, pair = 0; i < order; i++) {
                loadings.get(i).send(state, Columns.times(scale, sums[1 + i]), recipient);
                for (int j = 0; j <= i; j++, pair++) {
                    products.get(pair)
                            .send(
                                    state,
                                    Columns.times(i == j ? -0.5 : -1, Columns.times(scale, sums[1 + order + pair])),
                                    recipient);
                }
            }
        } else {
            double[][] sums = sums(state);
            double[][] multipliers = multipliers(state);
            double[] squares = IntStream.range(0, stride())
                    .mapToObj(i -> Columns.times(sums[i], multipliers[i]))
                    .reduce(Columns.of(0), Columns::plus);
            precision.send(state, Columns.times(-0.5, squares), recipient);
            logPrecision.send(state, Columns.times(0.5, sums[1 + order]), recipient);
        }
    }

    /** One row's mean log density in one component, as a linear function of E u and E u uᵀ. */
    private final class RowTerms {
        private final double[] coefficients;
        private final double[] whole = new double[mixture.components() * pairs];

        RowTerms(double[] coefficients) {
            this.coefficients = coefficients;
            for (int at = 0; at < mixture.components() * columns * pairs; at++) {
                whole[at / pairs / columns * pairs + at % pairs] +=
                        coefficients[at / pairs * stride() + 1 + order + at % pairs];
            }
        }

        void write(int row, int k, double[] first, double[] second) {
            int stride = stride();
            for (int i = 0; i < order; i++) {
                first[i] = 0;
            }
            for (int pair = 0; pair < pairs; pair++) {
                second[pair] = whole[k * pairs + pair];
            }
            for (int j = 0, at = k * columns * stride; j < columns; j++, at += stride) {
                double y = mixture.data()[row * columns + j] - rows.centre()[j];
                if (Double.isNaN(y)) {
                    for (int pair = 0; pair < pairs; pair++) {
                        second[pair] -= coefficients[at + 1 + order + pair];
                    }
                } else {
                    first[0] += y * y * coefficients[at];
                    for (int i = 0; i < order; i++) {
                        first[i] += y * coefficients[at + 1 + i];
                    }
                }
            }
        }
    }

    private void sendToSelectors(RowTerms terms, Scores.Reader reader, int from, int to, MessageTarget recipient) {
        double[] logs = ((Tally) recipient.inbox()).coefficients();
        double[] first = Vectors.filled(order, 1);
        double[] second = Vectors.filled(pairs, 1);
        double[] ofFirst = new double[order];
        double[] ofSecond = new double[pairs];
        int components = mixture.components();
        for (int row = from; row < to; row++) {
            int offset = rows.offset(row, recipient.node());
            for (int k = 0; k < components && offset >= 0; k++) {
                reader.read(row * components + k, first, second);
                terms.write(row, k, ofFirst, ofSecond);
                logs[offset + k] += Vectors.dot(first, ofFirst) + Vectors.dot(second, ofSecond);
            }
        }
    }

    private void sendToScores(RowTerms terms, double[][] beliefs, Field.Quadratics inbox) {
        double[] weights = new double[mixture.components()];
        double[] ofFirst = new double[order];
        double[] ofSecond = new double[pairs];
        for (int row = 0; row < mixture.rows(); row++) {
            rows.weights(beliefs, row, weights);
            for (int k = 0; k < weights.length; k++) {
                terms.write(row, k, ofFirst, ofSecond);
                scores.send(
                        row * weights.length + k,
                        Math.max(weights[k], Branches.LEAST_WEIGHT),
                        ofFirst,
                        ofSecond,
                        inbox);
            }
        }
    }
}
