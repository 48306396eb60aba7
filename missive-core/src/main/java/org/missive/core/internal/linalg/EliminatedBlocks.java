package org.missive.core.internal.linalg;

import java.util.NavigableMap;

/**
 * The eliminated part of a factorization. With G the blocks' part of the matrix, UᵀU its factorization and B its ties
 * to the root, making one leaves the Schur complement in the matrix's root.
 */
interface EliminatedBlocks {
    static EliminatedBlocks of(BlockMatrix matrix) {
        return matrix.pattern().isCrossed() ? new CrossedElimination(matrix) : new Elimination(matrix);
    }

    /** The log determinant of G. */
    double logDeterminant();

    /** Replaces the eliminated part b of a local vector by U⁻ᵀb, and takes BᵀG⁻¹b from its root part. */
    void forward(double[] vector);

    /**
     * {@link #forward} for a sparse vector, which it replaces by the root part of the result. Returns the squared
     * length of the eliminated part.
     */
    double forward(NavigableMap<Integer, Double> vector);

    /** The transpose of {@link #forward}: solves for the eliminated part of a vector whose root part is solved. */
    void backward(double[] vector);

    /** Adds to a solution what it lacks where UᵀU is only near G. */
    default void refine(double[] rightSide, double[] solution) {}

    /** The entries of the inverse on the pattern, given the root's with both triangles filled. */
    BlockMatrix inverse(double[] rootInverse);
}
