package org.missive.core.internal.node;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.linalg.BlockFactor;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.RootTransform;
import org.missive.core.internal.linalg.SparseForm;
import org.missive.core.internal.linalg.Vectors;

/**
 * All the coefficients of a model as one Gaussian node with a structured precision. They have two sets of coordinates,
 * which differ only in the root: local ones, in which rows send messages, and model ones, in which priors do.
 */
public final class CoefficientNode implements Node<CoefficientNode.Inbox, Gaussian> {
    private final BlockPattern pattern;
    private final RootTransform transform;

    public CoefficientNode(BlockPattern pattern, RootTransform transform) {
        if (transform.localSize() != pattern.rootSize()) {
            throw new IllegalArgumentException("the transform does not fit the pattern's root");
        }
        this.pattern = pattern;
        this.transform = transform;
    }

    public static CoefficientNode dense(int size) {
        return new CoefficientNode(BlockPattern.dense(size), RootTransform.identity(size));
    }

    public BlockPattern pattern() {
        return pattern;
    }

    public RootTransform transform() {
        return transform;
    }

    /** The number of model coefficients. */
    public int size() {
        return pattern.rootStart() + transform.modelSize();
    }

    @Override
    public Gaussian initial() {
        Inbox inbox = emptyInbox();
        for (int i = 0; i < size(); i++) {
            inbox.addPrecision(i, i, 1);
        }
        return belief(inbox);
    }

    @Override
    public Inbox emptyInbox() {
        return new Inbox();
    }

    @Override
    public Gaussian belief(Inbox inbox) {
        if (inbox.restriction != null) {
            return inbox.restriction.apply(inbox.total());
        }
        BlockFactor factor = new BlockFactor(inbox.local, inbox.modelRoot, transform);
        double[] mean = factor.solve(inbox.shift.local, inbox.shift.modelRoot);
        return new Gaussian(factor, mean, transform.toLocal(mean, pattern.rootStart()), /* collapsed= */ false);
    }

    @Override
    public Gaussian collapsed(Gaussian belief) {
        return new Gaussian(belief.factor(), belief.mean(), belief.localMean(), /* collapsed= */ true);
    }

    /** The upper triangle of RᵀQ⁻¹R, for the precision Q of a belief and the columns of R. */
    public double[] inverseProducts(Gaussian belief, List<Shift> columns) {
        int n = columns.size();
        double[] products = new double[n * n];
        double[][] halves = new double[n][];
        for (int j = 0; j < n; j++) {
            Shift column = columns.get(j);
            // Half of a solve is enough, except on a crossed pattern, whose factor is not exact.
            halves[j] = pattern.isCrossed()
                    ? belief.factor().solve(column.local, column.modelRoot)
                    : belief.factor().whiten(column.local, column.modelRoot);
            for (int i = 0; i <= j; i++) {
                products[i * n + j] =
                        pattern.isCrossed() ? columns.get(i).dot(halves[j]) : Vectors.dot(halves[i], halves[j]);
            }
        }
        return products;
    }

    /** Rough nanoseconds to form a belief. */
    public double cost() {
        double root = pattern.rootSize();
        double cost = 2e4 + root * root * (20 + root * (root < Cholesky.NATIVE_ORDER ? 0.4 : 0.015));
        for (int block = 0; block < pattern.blocks(); block++) {
            cost += 60
                    + pattern.size(block)
                            * pattern.width(block)
                            * (pattern.isCrossed() ? 60 * (root + 1) : 10 + 0.7 * pattern.width(block));
        }
        return cost;
    }

    /** The numbers that a belief holds once its covariance is computed. */
    public double footprint() {
        return 2.0 * (pattern.panelEntries() + size()) + 3.0 * pattern.rootSize() * pattern.rootSize();
    }

    /** The sum of messages exp(shiftᵀθ − ½ θᵀ precision θ). */
    public final class Inbox {
        private final BlockMatrix local = BlockMatrix.zero(pattern);
        private final Shift shift = new Shift();
        private final double[] modelRoot = new double[transform.modelSize() * transform.modelSize()];

        private @Nullable Function<Information, Gaussian> restriction;

        private Inbox() {}

        /** The messages so far, as one. */
        public Information total() {
            return new Information(CoefficientNode.this, localMessage(), modelRoot, shift.modelRoot);
        }

        /** Confines the belief to a smaller family, given the way to find its best member from all the messages. */
        public void restrict(Function<Information, Gaussian> best) {
            restriction = best;
        }

        /** Adds a multiple of a message on local coefficients. */
        public void add(double scale, QuadraticForm form) {
            local.addScaled(scale, form.precision());
            shift.add(scale, form.shift());
        }

        public void add(double scale, SparseForm form) {
            form.addTo(local, shift.local, scale);
        }

        /** The messages on local coefficients so far, as one. */
        public QuadraticForm localMessage() {
            return new QuadraticForm(local, shift.local, 0);
        }

        /** Adds to the precision between a model coefficient and one no earlier, in the root or in one block. */
        public void addPrecision(int row, int column, double value) {
            int start = pattern.rootStart();
            if (row < start) {
                local.add(row, column, value);
            } else {
                modelRoot[(row - start) * transform.modelSize() + column - start] += value;
            }
        }

        /** Adds to the shift of a model coefficient. */
        public void addShift(int index, double value) {
            shift.add(index, value);
        }
    }

    /** A linear function of the coefficients, given partly on the local ones and partly on the root's model ones. */
    public final class Shift {
        private final double[] local = new double[pattern.columns()];
        private final double[] modelRoot = new double[transform.modelSize()];

        /** Adds to the weight of a model coefficient. */
        public void add(int index, double value) {
            if (index < pattern.rootStart()) {
                local[index] += value;
            } else {
                modelRoot[index - pattern.rootStart()] += value;
            }
        }

        /** The weights on the local coefficients. They must not be changed. */
        public double[] local() {
            return local;
        }

        /** Adds a multiple of weights on the local coefficients. */
        public void add(double scale, double[] weights) {
            Vectors.addScaled(local, scale, weights);
        }

        /** The function's value at model coefficients. */
        private double dot(double[] model) {
            int start = pattern.rootStart();
            return Vectors.dot(modelRoot, Arrays.copyOfRange(model, start, model.length))
                    + Vectors.dot(local, transform.toLocal(model, start));
        }
    }
}
