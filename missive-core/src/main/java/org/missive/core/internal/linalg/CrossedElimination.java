package org.missive.core.internal.linalg;

import java.util.Arrays;
import java.util.NavigableMap;
import org.missive.core.internal.util.Workers;

/**
 * Two large crossed groupings, whose exact factor would be dense. U leaves out the ties that eliminating the first
 * would make between the groups of the second. It serves as the preconditioner of conjugate gradients, so that all
 * means and the root's covariance are exact. The determinant and the groups' own variances are those of UᵀU, which errs
 * by about one part in the number of rows that a group has.
 */
final class CrossedElimination implements EliminatedBlocks {
    private static final double TOLERANCE = 1e-10; // relative residual: gradients are differenced later
    private static final int MOST_ITERATIONS = 2000; // more means a nearly singular precision

    private final BlockPattern pattern;
    private final BlockMatrix groups;
    private final Elimination incomplete;

    /** G⁻¹B, column by column. */
    private final double[][] regressions;

    CrossedElimination(BlockMatrix matrix) {
        pattern = matrix.pattern();
        groups = BlockMatrix.zero(pattern.withoutRoot());
        int n = pattern.rootSize();
        double[][] ties = new double[n][pattern.rootStart()];
        eachRow((column, columns, from, groupsFrom, split, width) -> {
            System.arraycopy(matrix.panels(), from, groups.panels(), groupsFrom, split);
            for (int k = split; k < width; k++) {
                ties[columns[k] - pattern.rootStart()][column] = matrix.panels()[from + k];
            }
        });
        incomplete = new Elimination(
                new BlockMatrix(groups.pattern(), groups.panels().clone(), groups.root()));
        regressions = new double[n][];
        for (int j = 0; j < n; j++) {
            regressions[j] = solve(ties[j]);
            for (int i = 0; i <= j; i++) {
                matrix.root()[i * n + j] -= Vectors.dot(ties[i], regressions[j]);
            }
        }
    }

    @Override
    public double logDeterminant() {
        return incomplete.logDeterminant();
    }

    @Override
    public void forward(double[] vector) {
        for (int j = 0; j < regressions.length; j++) {
            vector[pattern.rootStart() + j] -= Vectors.dot(regressions[j], vector);
        }
        incomplete.forward(vector);
    }

    @Override
    public double forward(NavigableMap<Integer, Double> vector) {
        SparseVector own = SparseVector.of(vector.headMap(pattern.rootStart()));
        for (int j = 0; j < regressions.length; j++) {
            vector.merge(pattern.rootStart() + j, -own.dot(regressions[j]), Double::sum);
        }
        return incomplete.forward(vector);
    }

    @Override
    public void backward(double[] vector) {
        incomplete.backward(vector);
        for (int j = 0; j < regressions.length; j++) {
            for (int i = 0; i < pattern.rootStart(); i++) {
                vector[i] -= regressions[j][i] * vector[pattern.rootStart() + j];
            }
        }
    }

    @Override
    public void refine(double[] rightSide, double[] solution) {
        double[] own = Arrays.copyOf(rightSide, pattern.rootStart());
        double[] lack = Vectors.along(solve(own), -1, precondition(own));
        for (int i = 0; i < lack.length; i++) {
            solution[i] += lack[i];
        }
    }

    /** With X = G⁻¹B and the root's covariance Σ, the groups have G⁻¹ + XΣXᵀ, and −XΣ with the root. */
    @Override
    public BlockMatrix inverse(double[] rootInverse) {
        double[] own = incomplete.inverse(groups.root()).panels();
        double[] panels = new double[pattern.panelEntries()];
        double[] regression = new double[regressions.length];
        eachRow((column, columns, from, groupsFrom, split, width) -> {
            Arrays.setAll(regression, j -> regressions[j][column]);
            double[] withRoot = Matrices.apply(rootInverse, regression);
            System.arraycopy(own, groupsFrom, panels, from, split);
            for (int j = 0; j < withRoot.length; j++) {
                for (int k = 0; k < split; k++) {
                    panels[from + k] += withRoot[j] * regressions[j][columns[k]];
                }
            }
            for (int k = split; k < width; k++) {
                panels[from + k] = -withRoot[columns[k] - pattern.rootStart()];
            }
        });
        return new BlockMatrix(pattern, panels, rootInverse);
    }

    /** Returns G⁻¹b by conjugate gradients. */
    private double[] solve(double[] rightSide) {
        double[] solution = new double[rightSide.length];
        double[] residual = rightSide.clone();
        double[] direction = precondition(residual);
        double size = Vectors.dot(residual, direction);
        double small = TOLERANCE * TOLERANCE * size;
        for (int iteration = 0; size > small; iteration++) {
            Workers.checkInterrupted();
            double[] image = groups.times(direction);
            double length = size / Vectors.dot(direction, image);
            if (!(length > 0) || iteration == MOST_ITERATIONS) {
                throw new NotPositiveDefiniteException();
            }
            Vectors.addScaled(solution, length, direction);
            Vectors.addScaled(residual, -length, image);
            double[] next = precondition(residual);
            double nextSize = Vectors.dot(residual, next);
            direction = Vectors.along(next, nextSize / size, direction);
            size = nextSize;
        }
        return solution;
    }

    private double[] precondition(double[] vector) {
        double[] result = vector.clone();
        incomplete.forward(result);
        incomplete.backward(result);
        return result;
    }

    /** A panel's row: its columns, its first entry with the root and without, and its width without and with. */
    @FunctionalInterface
    private interface PanelRow {
        void visit(int column, int[] columns, int from, int groupsFrom, int split, int width);
    }

    private void eachRow(PanelRow visitor) {
        BlockPattern inner = groups.pattern();
        int[] columns = new int[pattern.widest()];
        for (int block = 0; block < pattern.blocks(); block++) {
            int width = pattern.panelColumns(block, columns);
            for (int i = 0; i < pattern.size(block); i++) {
                int column = columns[i];
                visitor.visit(
                        column, columns, pattern.rowEntry(column), inner.rowEntry(column), inner.width(block), width);
            }
        }
    }
}
