package org.missive.core.internal.node;

import java.util.Arrays;
import org.missive.core.internal.linalg.BlockFactor;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;

/**
 * The sum of the messages to a {@link CoefficientNode}: exp(shiftᵀθ − ½ θᵀPθ) in model coefficients θ. Unlike an inbox
 * it can be used many times.
 *
 * @param local the part on local coefficients
 * @param root the upper triangle of the precision on the root's model coefficients
 */
public record Information(CoefficientNode node, QuadraticForm local, double[] root, double[] rootShift) {

    public Information {
        int size = node.transform().modelSize();
        if (root.length != size * size || rootShift.length != size) {
            throw new IllegalArgumentException("the precision does not fit the coefficients");
        }
    }

    /** The message of some rows alone. */
    public static Information of(CoefficientNode node, QuadraticForm rows) {
        int size = node.transform().modelSize();
        return new Information(node, rows, new double[size * size], new double[size]);
    }

    /** The message with no shift whose precision is a dense matrix that is zero but in the root and the blocks. */
    public static Information ofDense(CoefficientNode node, double[] precision) {
        CoefficientNode.Inbox inbox = node.emptyInbox();
        int size = node.size();
        for (int i = 0; i < size; i++) {
            for (int j = i; j < size; j++) {
                if (precision[i * size + j] != 0) {
                    inbox.addPrecision(i, j, precision[i * size + j]);
                }
            }
        }
        return inbox.total();
    }

    public BlockFactor factor() {
        BlockMatrix precision = local.precision();
        return new BlockFactor(
                new BlockMatrix(
                        node.pattern(),
                        precision.panels().clone(),
                        precision.root().clone()),
                root.clone(),
                node.transform());
    }

    /** The belief with a given factor of the precision and a given mean. */
    public Gaussian belief(BlockFactor factor, double[] mean) {
        return new Gaussian(factor, mean, node.transform().toLocal(mean, start()), /* collapsed= */ false);
    }

    /** The belief that these messages imply. */
    public Gaussian belief() {
        BlockFactor factor = factor();
        return belief(factor, factor.solve(local.shift(), rootShift));
    }

    /** Solves with a factor for a right side in model coefficients. */
    public double[] solve(BlockFactor factor, double[] model) {
        double[] blocks = new double[node.pattern().columns()];
        System.arraycopy(model, 0, blocks, 0, start());
        return factor.solve(blocks, Arrays.copyOfRange(model, start(), model.length));
    }

    /** The shift, in model coefficients. */
    public double[] shift() {
        return join(local.shift(), rootShift);
    }

    /** Returns Pθ. */
    public double[] times(double[] model) {
        int size = rootShift.length;
        int start = start();
        double[] own = new double[size];
        for (int i = 0; i < size; i++) {
            double value = model[start + i];
            double sum = root[i * size + i] * value;
            for (int j = i + 1; j < size; j++) {
                sum += root[i * size + j] * model[start + j];
                own[j] += root[i * size + j] * value;
            }
            own[i] += sum;
        }
        return join(local.precision().times(node.transform().toLocal(model, start)), own);
    }

    /** The gradient of the messages' logarithm. */
    public double[] slope(double[] model) {
        return Vectors.along(shift(), -1, times(model));
    }

    /** One column of P. */
    public double[] column(int index) {
        double[] unit = new double[node.size()];
        unit[index] = 1;
        return times(unit);
    }

    /** P in full. */
    public double[] dense() {
        int size = node.size();
        double[] dense = new double[size * size];
        for (int i = 0; i < size; i++) {
            System.arraycopy(column(i), 0, dense, i * size, size);
        }
        Matrices.mirror(dense, size);
        return dense;
    }

    public Information scaled(double scale) {
        return new Information(
                node, local.combine(scale, 0, local), Vectors.scaled(scale, root), Vectors.scaled(scale, rootShift));
    }

    /** These messages with a symmetric matrix added to the precision of some of the root's coefficients, in order. */
    public Information plus(int[] indices, double[] precision) {
        double[] sum = root.clone();
        for (int a = 0; a < indices.length; a++) {
            for (int b = a; b < indices.length; b++) {
                sum[(indices[a] - start()) * rootShift.length + indices[b] - start()] +=
                        precision[a * indices.length + b];
            }
        }
        return new Information(node, local, sum, rootShift);
    }

    /**
     * The precision with no ties between terms, and no shift. Each eliminated block counts as a term.
     *
     * @param terms the term of each of the root's model coefficients
     */
    public Information untied(int[] terms) {
        BlockPattern pattern = node.pattern();
        BlockMatrix blocks = BlockMatrix.zero(pattern);
        for (int column = 0; column < start(); column++) {
            int at = pattern.rowEntry(column);
            System.arraycopy(
                    local.precision().panels(), at, blocks.panels(), at, pattern.size(pattern.blockOf(column)));
        }
        double[] rows = local.precision().root().clone();

        double[] within = root.clone();
        node.transform().addPulledBack(rows, within);
        Arrays.setAll(within, k -> terms[k / terms.length] == terms[k % terms.length] ? within[k] : 0);
        return new Information(
                node, new QuadraticForm(blocks, new double[pattern.columns()], 0), within, new double[terms.length]);
    }

    private double[] join(double[] localPart, double[] rootPart) {
        double[] model = Arrays.copyOf(localPart, node.size());
        System.arraycopy(
                Vectors.along(rootPart, 1, node.transform().pullBack(localPart, start())),
                0,
                model,
                start(),
                rootPart.length);
        return model;
    }

    private int start() {
        return node.pattern().rootStart();
    }
}
