package org.missive.core.internal.linalg;

import java.util.Arrays;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The Cholesky factorization of a structured precision: blocks eliminated in local coefficients, then the root's
 * Schur complement carried to model coefficients and factored densely. Safe to share between threads.
 */
public sealed class BlockFactor permits WidenedFactor {
    private final BlockPattern pattern;
    private final RootTransform transform;
    private final EliminatedBlocks blocks;
    private final Cholesky root;
    private volatile @Nullable Inverse inverse;

    /** Of the model root's rows, only the transformed ones are kept; the rest repeat the local ones. */
    private record Inverse(double[] modelRows, BlockMatrix local) {}

    BlockFactor(BlockPattern pattern, RootTransform transform, EliminatedBlocks blocks, Cholesky root) {
        this.pattern = pattern;
        this.transform = transform;
        this.blocks = blocks;
        this.root = root;
    }

    /**
     * Factors the sum of a matrix on local coefficients and the upper triangle of one on the root's model
     * coefficients. Both are overwritten.
     */
    public BlockFactor(BlockMatrix local, double[] modelRoot, RootTransform transform) {
        this.pattern = local.pattern();
        this.transform = transform;
        blocks = EliminatedBlocks.of(local);
        transform.addPulledBack(local.root(), modelRoot);
        Matrices.mirror(modelRoot, transform.modelSize());
        root = Cholesky.inPlace(modelRoot);
    }

    BlockFactor(BlockFactor other) {
        this(other.pattern, other.transform, other.blocks, other.root);
    }

    /** Completes a draw of the model coefficients from {@code first} on, in place, with any spread beyond the inverse. */
    public double[] scatter(double[] model, int first, DoubleSupplier normals) {
        return model;
    }

    public double logDeterminant() {
        return blocks.logDeterminant() + root.logDeterminant();
    }

    /** The factor of the Schur complement, on the root's model coefficients. */
    public Cholesky root() {
        return root;
    }

    /** Solves for model coefficients, given a right side that is the sum of a local vector and a model root one. */
    public double[] solve(double[] local, double[] modelRoot) {
        double[] solution = colour(whiten(local, modelRoot));
        blocks.refine(local, solution);
        return solution;
    }

    /** The first half of {@link #solve}, and the transpose of {@link #colour}. */
    public double[] whiten(double[] local, double[] modelRoot) {
        int start = pattern.rootStart();
        double[] work = local.clone();
        blocks.forward(work);
        double[] rest = transform.pullBack(work, start);
        Vectors.addScaled(rest, 1, modelRoot);
        root.solveLower(rest);
        double[] half = Arrays.copyOf(work, start + rest.length);
        System.arraycopy(rest, 0, half, start, rest.length);
        return half;
    }

    /** Turns independent standard normal values into model coefficients whose covariance is this matrix's inverse. */
    public double[] colour(double[] white) {
        int start = pattern.rootStart();
        double[] rest = colourRoot(Arrays.copyOfRange(white, start, white.length));
        double[] model = white.clone();
        System.arraycopy(rest, 0, model, start, rest.length);
        double[] local = transform.toLocal(model, start);
        blocks.backward(local);
        System.arraycopy(local, 0, model, 0, start);
        return model;
    }

    /** {@link #colour} for the root alone, in place. */
    public double[] colourRoot(double[] white) {
        root.solveUpper(white);
        return white;
    }

    /** The inverse's entries on the pattern, in local coefficients. The root has both triangles. */
    public BlockMatrix localInverse() {
        return inverse().local();
    }

    /** The inverse's entry for two model coefficients, both in the root or both in one block. */
    public double modelInverse(int row, int column) {
        int first = Math.min(row, column) - pattern.rootStart();
        int second = Math.max(row, column) - pattern.rootStart();
        if (first < 0) {
            return localInverse().get(Math.min(row, column), Math.max(row, column));
        }
        int gap = transform.localSize() - transform.modelSize();
        return first < transform.transformed()
                ? inverse().modelRows()[first * transform.modelSize() + second]
                : localInverse().root()[(first + gap) * transform.localSize() + second + gap];
    }

    /** Returns cᵀQ⁻¹c for any local vector c, on the pattern or not. */
    public double inverseForm(SparseVector local) {
        int start = pattern.rootStart();
        double form = 0;
        SparseVector rest = local;
        if (local.size() > 0 && local.indices()[0] < start) {
            TreeMap<Integer, Double> entries = new TreeMap<>();
            for (int k = 0; k < local.size(); k++) {
                entries.put(local.indices()[k], local.values()[k]);
            }
            form = blocks.forward(entries);
            rest = SparseVector.of(entries);
        }
        double[] covariance = localInverse().root();
        int[] indices = rest.indices();
        double[] values = rest.values();
        for (int k = 0; k < indices.length; k++) {
            int row = (indices[k] - start) * pattern.rootSize() - start;
            double earlier = 0;
            for (int j = 0; j < k; j++) {
                earlier += values[j] * covariance[row + indices[j]];
            }
            form += values[k] * (2 * earlier + values[k] * covariance[row + indices[k]]);
        }
        return Math.max(form, 0);
    }

    private Inverse inverse() {
        Inverse known = inverse;
        if (known == null) {
            double[] modelRoot = root.inverse();
            double[] modelRows = Arrays.copyOf(modelRoot, transform.transformed() * transform.modelSize());
            known = new Inverse(modelRows, blocks.inverse(transform.pushForward(modelRoot)));
            inverse = known;
        }
        return known;
    }

    /** The standard deviation of an eliminated coefficient when all later ones are known. The pattern must not be crossed. */
    public double conditionalSd(int column) {
        return 1 / ((Elimination) blocks).pivot(column);
    }
}
