package org.missive.models.internal.unroll;

import java.util.List;
import org.missive.models.internal.program.Law;
import org.missive.models.internal.term.Tree;

/**
 * A table of Gaussian observations whose rows differ only in the component that a selector picks and in a vector of
 * scores: the likelihood of a mixture or a factor model. It is not unrolled cell by cell.
 *
 * @param data the observations, row by row, with NaN for a missing one
 * @param selectors each row's discrete entry; empty if there is one component
 * @param shared for {@code dnorm}, the mean, the precision and each loading, with a case for each component and column;
 *     for {@code dmnorm}, each entry of the mean and of the precision, with a case for each component
 * @param scores the vector that multiplies the loadings, with a case for each row and component
 */
public record GaussianMixtureRows(
        Definition definition,
        double[] data,
        int columns,
        int components,
        int[] selectors,
        List<Tree> shared,
        List<Tree> scores) {
    public int rows() {
        return data.length / columns;
    }

    /** Whether each component has a precision matrix. */
    public boolean full() {
        return definition.statement().law() == Law.VECTOR_GAUSSIAN;
    }
}
