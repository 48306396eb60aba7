package org.missive.models.internal.factor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.belief.DiscreteNode;
import org.missive.models.internal.unroll.GaussianMixtureRows;

/** The rows of a {@link GaussianMixtureRows}: their centre, their chunks, and their weights in each component. */
final class GaussianMixtureFragment {
    /** A row with less weight than this in a component adds nothing to its sums. */
    static final double NEGLIGIBLE = 1e-20;

    private static final int MOST_CHUNKS = 32; // each has its own sums
    private static final int LEAST_WORK = 25_000; // products in a chunk: enough to hide its overhead

    private final GaussianMixtureRows mixture;
    private final DiscreteNodes discreteNodes;
    private final Workers workers;
    private final int chunks;
    private final double[] centre;
    private final boolean distinct;

    /** Sums over a run of rows. */
    interface Summer {
        double[] sum(int from, int to);
    }

    /** Sends the messages of a run of rows. */
    interface Sender {
        void send(int from, int to);
    }

    GaussianMixtureFragment(GaussianMixtureRows mixture, DiscreteNodes discreteNodes, Workers workers) {
        this.mixture = mixture;
        this.discreteNodes = discreteNodes;
        this.workers = workers;
        this.chunks = (int) Math.max(
                1,
                Math.min(
                        MOST_CHUNKS,
                        (double) mixture.data().length
                                * mixture.components()
                                * (1 + mixture.scores().size())
                                / LEAST_WORK));
        this.centre = columnMeans(mixture.data(), mixture.columns());
        int[] selectors = mixture.selectors();
        this.distinct = IntStream.range(1, selectors.length).allMatch(row -> selectors[row] > selectors[row - 1]);
    }

    private static double[] columnMeans(double[] data, int columns) {
        double[] sums = new double[columns];
        int[] counts = new int[columns];
        for (int first = 0; first < data.length; first += columns) {
            for (int j = 0; j < columns; j++) {
                if (!Double.isNaN(data[first + j])) {
                    sums[j] += data[first + j];
                    counts[j]++;
                }
            }
        }
        Arrays.setAll(sums, j -> sums[j] / Math.max(1, counts[j]));
        return sums;
    }

    /** The columns' means, about which sums of squares are taken so that they do not cancel. */
    double[] centre() {
        return centre;
    }

    Stream<DiscreteNode> nodes() {
        return discreteNodes.nodes(mixture.selectors());
    }

    double[][] means(State state) {
        return discreteNodes.means(state);
    }

    /** Copies a row's weight in each component. */
    void weights(double[][] means, int row, double[] into) {
        if (mixture.selectors().length == 0) {
            into[0] = 1;
        } else {
            int choice = mixture.selectors()[row];
            System.arraycopy(means[discreteNodes.nodeOf(choice)], discreteNodes.offset(choice), into, 0, into.length);
        }
    }

    /** Copies the weights of a run of rows, into an array for each component. */
    void weights(double[][] means, int first, int count, double[][] into) {
        if (mixture.selectors().length == 0) {
            Arrays.fill(into[0], 1);
            return;
        }
        for (int row = 0; row < count; row++) {
            int choice = mixture.selectors()[first + row];
            double[] own = means[discreteNodes.nodeOf(choice)];
            for (int k = 0, at = discreteNodes.offset(choice); k < into.length; k++) {
                into[k][row] = own[at + k];
            }
        }
    }

    /** The weight in one component of a row that has a selector. */
    double weight(double[][] means, int row, int component) {
        int choice = mixture.selectors()[row];
        return means[discreteNodes.nodeOf(choice)][discreteNodes.offset(choice) + component];
    }

    /** Where a row's components start in the inbox of a node, or -1 if another node holds its selector. */
    int offset(int row, Node<?, ?> node) {
        int choice = mixture.selectors()[row];
        return discreteNodes.nodes().get(discreteNodes.nodeOf(choice)) == node ? discreteNodes.offset(choice) : -1;
    }

    /** Adds up the chunks' sums in order. */
    double[] sum(Summer summer) {
        List<double[]> sums = workers.map(chunks, index -> summer.sum(bound(index), bound(index + 1)));
        sums.subList(1, chunks).forEach(sum -> Vectors.addScaled(sums.get(0), 1, sum));
        return sums.get(0);
    }

    /** Runs work that writes to the rows' selectors: side by side, unless two rows share one. */
    void send(Sender sender) {
        (distinct ? workers : Workers.SERIAL).forEach(chunks, index -> sender.send(bound(index), bound(index + 1)));
    }

    private int bound(int chunk) {
        return (int) ((long) mixture.rows() * chunk / chunks);
    }
}
