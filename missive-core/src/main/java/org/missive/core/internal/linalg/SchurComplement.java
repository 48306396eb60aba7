package org.missive.core.internal.linalg;

import java.util.Arrays;

/**
 * A quadratic function of the local coefficients whose blocks u are integrated out, so that what is left is about the
 * root β alone. With G the blocks' precision, B its ties to the root and b its shift,
 *
 * <pre>u | β ~ N(G⁻¹(b − Bβ), G⁻¹)</pre>
 *
 * and the root loses BᵀG⁻¹B from its precision and BᵀG⁻¹b from its shift. Disjoint sets of groups can be reduced apart,
 * and their results add.
 */
public final class SchurComplement {
    private final QuadraticForm form;
    private final BlockPattern pattern;
    private final EliminatedBlocks blocks;

    /** Eliminates the blocks, overwriting the precision. The pattern must not be crossed. */
    public SchurComplement(QuadraticForm form) {
        this.form = form;
        pattern = form.precision().pattern();
        blocks = new Elimination(form.precision());
    }

    /** The logarithm of the integral over the blocks, as a function of the root. */
    public QuadraticForm marginal() {
        Split shift = split(form.shift());
        return new QuadraticForm(
                new BlockMatrix(
                        BlockPattern.dense(pattern.rootSize()),
                        new double[0],
                        form.precision().root()),
                shift.root(),
                form.constant() + 0.5 * (Vectors.dot(shift.white(), shift.white()) - pattern.rootStart()) + entropy());
    }

    /** The entropy of the blocks given the root. */
    public double entropy() {
        return 0.5 * (pattern.rootStart() * (1 + Math.log(2 * Math.PI)) - blocks.logDeterminant());
    }

    /**
     * A local vector after the elimination.
     *
     * @param white its blocks' part, in coordinates where G⁻¹ is the identity
     * @param root what is left of its root's part
     */
    public record Split(double[] white, double[] root) {}

    public Split split(double[] local) {
        double[] work = local.clone();
        blocks.forward(work);
        return new Split(
                Arrays.copyOf(work, pattern.rootStart()), Arrays.copyOfRange(work, pattern.rootStart(), work.length));
    }

    /** The mean of all the local coefficients, given the root's. */
    public double[] mean(double[] rootMean) {
        double[] mean = form.shift().clone();
        blocks.forward(mean);
        System.arraycopy(rootMean, 0, mean, pattern.rootStart(), rootMean.length);
        blocks.backward(mean);
        return mean;
    }

    /** The factor of these blocks with a root that all the reductions together have determined. */
    public BlockFactor factor(Cholesky root, RootTransform transform) {
        return new BlockFactor(pattern, transform, blocks, root);
    }
}
