package org.missive.core.internal.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Information;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.util.Workers;

/**
 * The orthogonalized design of group curves. Each group's curve is turned so that the rows' precision A on it is
 * diagonal, which leaves its prior as it was. The groups' effects u are also made orthogonal to the root θ, as far as one
 * matrix can: with T the rows' ties between them, and P₀ the effects' prior precision over the rows' weight at a typical
 * state,
 *
 * <pre>B = (A + P₀)⁻¹T,    e = u + Bθ</pre>
 *
 * Then e and θ are independent at that state, and nearly so around it.
 */
final class GroupRotation {
    final int groups;
    final int size;

    /** The number of a curve's coefficients, and where they start in a group's block. */
    final int curveSize;

    final int curveStart;

    /** A, group by group. */
    final double[][] own;

    private final double[][][] turns;

    /** The columns of B. */
    private final double[][] following;

    /** The rows' precision on the root, less TᵀB. */
    private final double[] remainder;

    private final List<Entry> entries = new ArrayList<>();

    /**
     * One entry of a penalty's precision.
     *
     * @param typical its value in P₀
     * @param gram what BᵀPB gains for each unit of it
     */
    private record Entry(GaussianPenalty penalty, int row, int column, double typical, double[] gram) {
        /** Adds a multiple of this entry's part of the precision, times the effects, to a sum. */
        void addProduct(double scale, double[] effects, double[] sum) {
            for (int start : penalty.starts()) {
                sum[start + row] += scale * effects[start + column];
            }
        }

        /** Its value in P − wP₀ for the weight w. */
        double excess(State state, double weight) {
            return state.get(penalty.covariance()).meanInverse(row, column) - weight * typical;
        }
    }

    /** Takes blocks of one size that are tied to the root alone, and all their penalties, the curves' among them. */
    GroupRotation(SteadyRows rows, GaussianPenalty curves, List<GaussianPenalty> penalties, State typical) {
        CoefficientNode node = curves.coefficients();
        groups = node.pattern().blocks();
        size = node.pattern().size(0);
        curveSize = curves.starts().length / groups;
        curveStart = curves.starts()[0];
        turns = new double[groups][][];
        own = new double[groups][];
        Arrays.setAll(own, group -> turnedBlock(rows.sums().precision(), group));
        int rootSize = node.size() - groups * size;
        for (GaussianPenalty penalty : penalties) {
            int order = penalty.covariance().order();
            for (int at = 0; at < order * order; at++) {
                double value = typical.get(penalty.covariance()).meanInverse(at / order, at % order);
                entries.add(new Entry(
                        penalty,
                        at / order,
                        at % order,
                        value / rows.weight(typical),
                        new double[rootSize * rootSize]));
            }
        }
        following = new double[rootSize][];
        remainder = new double[rootSize * rootSize];
        orthogonalize(Information.of(node, rows.sums()));
        entries.forEach(this::fillGram);
    }

    private double[] turnedBlock(BlockMatrix precision, int group) {
        int first = group * size;
        double[][] block = new double[size][size];
        for (int a = 0; a < size; a++) {
            for (int b = a; b < size; b++) {
                block[a][b] = precision.get(first + a, first + b);
                block[b][a] = block[a][b];
            }
        }
        double[] gram = new double[curveSize * curveSize];
        Arrays.setAll(gram, at -> block[curveStart + at / curveSize][curveStart + at % curveSize]);
        turns[group] = Matrices.spectrum(gram).vectors();
        double[] turned = Arrays.stream(block).flatMapToDouble(Arrays::stream).toArray();
        for (int side = 0; side < 2; side++) {
            turned = Matrices.transpose(turned);
            for (int a = 0; a < size; a++) {
                turn(group, turned, a * size);
            }
        }
        return turned;
    }

    private void orthogonalize(Information rows) {
        double[][] penalized = Arrays.stream(own).map(double[]::clone).toArray(double[][]::new);
        for (Entry entry : entries) {
            for (int start : entry.penalty().starts()) {
                penalized[start / size][(start % size + entry.row()) * size + start % size + entry.column()] +=
                        entry.typical();
            }
        }
        List<Cholesky> factors = Arrays.stream(penalized).map(Cholesky::inPlace).toList();
        int start = groups * size;
        for (int j = 0; j < following.length; j++) {
            Workers.checkInterrupted();
            double[] column = turned(rows.column(start + j));
            following[j] = new double[start];
            for (int group = 0, first = 0; group < groups; group++, first += size) {
                double[] solved = factors.get(group).solve(Arrays.copyOfRange(column, first, first + size));
                System.arraycopy(solved, 0, following[j], first, size);
            }
            for (int i = 0; i <= j; i++) {
                remainder[i * following.length + j] = column[start + i] - Vectors.dot(following[i], column);
            }
        }
    }

    private void fillGram(Entry entry) {
        for (int j = 0; j < following.length; j++) {
            double[] image = new double[groups * size];
            entry.addProduct(1, following[j], image);
            for (int i = 0; i <= j; i++) {
                entry.gram()[i * following.length + j] = Vectors.dot(following[i], image);
            }
        }
    }

    /** A model vector with each group's curve turned. */
    double[] turned(double[] model) {
        double[] turned = model.clone();
        for (int group = 0; group < groups; group++) {
            turn(group, turned, group * size);
        }
        return turned;
    }

    private void turn(int group, double[] values, int first) {
        double[] curve = Arrays.copyOfRange(values, first + curveStart, first + curveStart + curveSize);
        for (int k = 0; k < curveSize; k++) {
            values[first + curveStart + k] = Vectors.dot(turns[group][k], curve);
        }
    }

    /** The model coefficients of turned effects and a root. */
    double[] toModel(double[] effects, double[] root) {
        double[] model = Arrays.copyOf(effects, effects.length + root.length);
        System.arraycopy(root, 0, model, effects.length, root.length);
        for (int group = 0, first = curveStart; group < groups; group++, first += size) {
            Arrays.fill(model, first, first + curveSize, 0);
            for (int k = 0; k < curveSize; k++) {
                double[] direction = turns[group][k];
                for (int j = 0; j < curveSize; j++) {
                    model[first + j] += effects[first + k] * direction[j];
                }
            }
        }
        return model;
    }

    /** Returns Bθ. */
    double[] follow(double[] root) {
        double[] followed = new double[groups * size];
        for (int j = 0; j < root.length; j++) {
            Vectors.addScaled(followed, root[j], following[j]);
        }
        return followed;
    }

    /** Returns s − Tθ, what the rows' turned shift s leaves for the effects, given Bθ. */
    double[] rest(double[] shift, double[] followed) {
        double[] rest = Arrays.copyOf(shift, followed.length);
        for (int group = 0, first = 0; group < groups; group++, first += size) {
            double[] block = own[group];
            for (int a = 0; a < size; a++) {
                double sum = 0;
                for (int b = 0; b < size; b++) {
                    sum += block[a * size + b] * followed[first + b];
                }
                rest[first + a] -= sum;
            }
        }
        entries.forEach(entry -> entry.addProduct(-entry.typical(), followed, rest));
        return rest;
    }

    /**
     * Adds the message that the rows and the effects' priors send to the root when e is held. With Δ = P − wP₀, it has the
     * precision w × remainder + BᵀΔB and the shift w(root's shift − Bᵀs) + BᵀΔe.
     */
    void sendToRoot(double[] held, double[] shift, double weight, State state, QuadraticForm message) {
        double[] linearTerm = Vectors.scaled(-weight, Arrays.copyOf(shift, held.length));
        Vectors.addScaled(message.precision().root(), weight, remainder);
        for (Entry entry : entries) {
            double excess = entry.excess(state, weight);
            entry.addProduct(excess, held, linearTerm);
            Vectors.addScaled(message.precision().root(), excess, entry.gram());
        }
        for (int j = 0; j < following.length; j++) {
            message.shift()[j] += weight * shift[held.length + j] + dot(following[j], linearTerm);
        }
    }

    /** In four sums that do not wait for each other, since this product is much of a sweep. */
    private static double dot(double[] a, double[] b) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int i = 0;
        for (; i + 3 < a.length; i += 4) {
            first += a[i] * b[i];
            second += a[i + 1] * b[i + 1];
            third += a[i + 2] * b[i + 2];
            fourth += a[i + 3] * b[i + 3];
        }
        for (; i < a.length; i++) {
            first += a[i] * b[i];
        }
        return (first + second) + (third + fourth);
    }
}
