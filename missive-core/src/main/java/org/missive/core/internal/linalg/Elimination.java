package org.missive.core.internal.linalg;

import java.util.Map;
import java.util.NavigableMap;

/**
 * The blocks of a matrix, eliminated in order. Afterwards each panel row holds a row of the upper factor U of the
 * matrix UᵀU, and the root holds the Schur complement. On a crossed pattern, which must have no
 * root, the ties that this would make between blocks are left out.
 */
final class Elimination implements EliminatedBlocks {
    private final BlockPattern pattern;
    private final double[] panels;
    private final double logDeterminant;

    /** Eliminates in place. */
    Elimination(BlockMatrix matrix) {
        pattern = matrix.pattern();
        panels = matrix.panels();
        int[] columns = new int[pattern.widest()];
        double sum = 0;
        for (int block = 0; block < pattern.blocks(); block++) {
            int width = pattern.panelColumns(block, columns);
            sum += factorPanel(pattern.firstEntry(block), pattern.size(block), width);
            subtractFromLater(block, columns, width, matrix.root());
        }
        logDeterminant = sum;
    }

    @Override
    public double logDeterminant() {
        return logDeterminant;
    }

    private double factorPanel(int first, int size, int width) {
        double logPivots = 0;
        for (int i = 0; i < size; i++) {
            int row = first + i * width;
            double pivot = panels[row + i];
            if (!(pivot > 0 && pivot < Double.POSITIVE_INFINITY)) {
                throw new NotPositiveDefiniteException();
            }
            logPivots += Math.log(pivot);
            double scale = 1 / Math.sqrt(pivot);
            for (int k = i; k < width; k++) {
                panels[row + k] *= scale;
            }
            for (int j = i + 1; j < size; j++) {
                double factor = panels[row + j];
                int target = first + j * width;
                for (int k = j; k < width; k++) {
                    panels[target + k] -= factor * panels[row + k];
                }
            }
        }
        return logPivots;
    }

    private void subtractFromLater(int block, int[] columns, int width, double[] root) {
        int size = pattern.size(block);
        int rootStart = pattern.rootStart();
        int end = pattern.firstEntry(block) + size * width;
        for (int a = size; a < width; a++) {
            int rootRow = (columns[a] - rootStart) * pattern.rootSize() - rootStart;
            int row = pattern.firstEntry(block);
            for (; columns[a] >= rootStart && row + 3 * width < end; row += 4 * width) {
                subtractFour(row, root, rootRow, columns, a, width);
            }
            for (; row < end; row += width) {
                double factor = panels[row + a];
                if (columns[a] >= rootStart) {
                    subtractScattered(factor, row, root, rootRow, columns, a, width);
                } else {
                    for (int b = a, last = endOfTies(columns, a, width); b < last; b++) {
                        panels[pattern.entry(columns[a], columns[b])] -= factor * panels[row + b];
                    }
                }
            }
        }
    }

    /** Four rows of a panel at once, so that each entry of the root is fetched a quarter as often. */
    private void subtractFour(int row, double[] root, int rootRow, int[] columns, int from, int width) {
        double first = panels[row + from];
        double second = panels[row + width + from];
        double third = panels[row + 2 * width + from];
        double fourth = panels[row + 3 * width + from];
        for (int b = from, at = row + from; b < width; b++, at++) {
            root[rootRow + columns[b]] -= (first * panels[at] + second * panels[at + width])
                    + (third * panels[at + 2 * width] + fourth * panels[at + 3 * width]);
        }
    }

    @Override
    public void forward(double[] vector) {
        int[] columns = new int[pattern.widest()];
        for (int block = 0; block < pattern.blocks(); block++) {
            int width = pattern.panelColumns(block, columns);
            for (int i = 0, row = pattern.firstEntry(block); i < pattern.size(block); i++, row += width) {
                double solved = vector[columns[i]] / panels[row + i];
                vector[columns[i]] = solved;
                for (int k = i + 1; k < width; k++) {
                    vector[columns[k]] -= solved * panels[row + k];
                }
            }
        }
    }

    @Override
    public void backward(double[] vector) {
        int[] columns = new int[pattern.widest()];
        for (int block = pattern.blocks() - 1; block >= 0; block--) {
            int width = pattern.panelColumns(block, columns);
            for (int i = pattern.size(block) - 1; i >= 0; i--) {
                int row = pattern.firstEntry(block) + i * width;
                double rest = vector[columns[i]];
                for (int k = i + 1; k < width; k++) {
                    rest -= panels[row + k] * vector[columns[k]];
                }
                vector[columns[i]] = rest / panels[row + i];
            }
        }
    }

    @Override
    public double forward(NavigableMap<Integer, Double> vector) {
        double squares = 0;
        int[] columns = new int[pattern.widest()];
        while (!vector.isEmpty() && vector.firstKey() < pattern.rootStart()) {
            Map.Entry<Integer, Double> lead = vector.pollFirstEntry();
            int block = pattern.blockOf(lead.getKey());
            int width = pattern.panelColumns(block, columns);
            int i = lead.getKey() - pattern.firstColumn(block);
            int row = pattern.rowEntry(lead.getKey());
            double solved = lead.getValue() / panels[row + i];
            squares += solved * solved;
            for (int k = i + 1; k < width; k++) {
                vector.merge(columns[k], -solved * panels[row + k], Double::sum);
            }
        }
        return squares;
    }

    /**
     * The entries of the inverse on the pattern, given the root's with both triangles filled. Each row follows from
     * the later ones: Σᵢₖ = (δᵢₖ/Uᵢᵢ − Σⱼ Uᵢⱼ Σⱼₖ)/Uᵢᵢ over the columns j after i.
     */
    @Override
    public BlockMatrix inverse(double[] rootInverse) {
        BlockMatrix inverse = new BlockMatrix(pattern, new double[panels.length], rootInverse);
        int[] columns = new int[pattern.widest()];
        for (int block = pattern.blocks() - 1; block >= 0; block--) {
            int width = pattern.panelColumns(block, columns);
            multiplyByNeighbours(block, columns, width, inverse);
            solvePanel(pattern.firstEntry(block), pattern.size(block), width, inverse.panels());
        }
        return inverse;
    }

    /** Fills the neighbour part of the inverse's panel with the factor's times the neighbours' covariance. */
    private void multiplyByNeighbours(int block, int[] columns, int width, BlockMatrix inverse) {
        int size = pattern.size(block);
        int rootStart = pattern.rootStart();
        int firstInRoot = size;
        while (firstInRoot < width && columns[firstInRoot] < rootStart) {
            firstInRoot++;
        }
        double[] root = inverse.root();
        for (int a = size; a < width; a++) {
            int rootRow = (columns[a] - rootStart) * pattern.rootSize() - rootStart;
            int end = endOfTies(columns, a, width);
            int first = pattern.isCrossed() ? end - pattern.size(pattern.blockOf(columns[a])) : size;
            int lookedUp = a < firstInRoot ? end : firstInRoot;
            int row = pattern.firstEntry(block);
            int done = 0;
            for (; lookedUp == first && done + 4 <= size; done += 4, row += 4 * width) {
                gatherFour(row, root, rootRow, columns, first, width, inverse.panels(), a);
            }
            for (; done < size; done++, row += width) {
                double sum = 0;
                for (int b = first; b < lookedUp; b++) {
                    sum += panels[row + b] * inverse.get(columns[Math.min(a, b)], columns[Math.max(a, b)]);
                }
                inverse.panels()[row + a] = sum + gatheredDot(row, root, rootRow, columns, lookedUp, end);
            }
        }
    }

    /** Part of a panel's row times the same columns of a row of the root, in four sums that do not wait for each other. */
    private double gatheredDot(int row, double[] root, int rootRow, int[] columns, int from, int to) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        int b = from;
        for (; b + 3 < to; b += 4) {
            first += panels[row + b] * root[rootRow + columns[b]];
            second += panels[row + b + 1] * root[rootRow + columns[b + 1]];
            third += panels[row + b + 2] * root[rootRow + columns[b + 2]];
            fourth += panels[row + b + 3] * root[rootRow + columns[b + 3]];
        }
        for (; b < to; b++) {
            first += panels[row + b] * root[rootRow + columns[b]];
        }
        return (first + second) + (third + fourth);
    }

    /** {@link #gatheredDot} for four whole rows at once, written to one column of the same rows of a target. */
    private void gatherFour(
            int row, double[] root, int rootRow, int[] columns, int from, int width, double[] target, int column) {
        double first = 0;
        double second = 0;
        double third = 0;
        double fourth = 0;
        for (int b = from, at = row + from; b < width; b++, at++) {
            double entry = root[rootRow + columns[b]];
            first += entry * panels[at];
            second += entry * panels[at + width];
            third += entry * panels[at + 2 * width];
            fourth += entry * panels[at + 3 * width];
        }
        target[row + column] = first;
        target[row + width + column] = second;
        target[row + 2 * width + column] = third;
        target[row + 3 * width + column] = fourth;
    }

    private void subtractScattered(
            double factor, int row, double[] root, int rootRow, int[] columns, int from, int to) {
        for (int b = from; b < to; b++) {
            root[rootRow + columns[b]] -= factor * panels[row + b];
        }
    }

    /** Where the panel's columns that are tied to its column a end. */
    private int endOfTies(int[] columns, int a, int width) {
        return pattern.isCrossed() ? a + pattern.firstColumn(pattern.blockOf(columns[a]) + 1) - columns[a] : width;
    }

    private void solvePanel(int first, int size, int width, double[] inverse) {
        for (int i = size - 1; i >= 0; i--) {
            int row = first + i * width;
            double scale = 1 / panels[row + i];
            for (int j = i + 1; j < size; j++) {
                double factor = panels[row + j];
                int later = first + j * width;
                for (int k = size; k < width; k++) {
                    inverse[row + k] += factor * inverse[later + k];
                }
            }
            for (int k = size; k < width; k++) {
                inverse[row + k] *= -scale;
            }
            for (int k = size - 1; k >= i; k--) {
                int other = first + k * width;
                double sum = 0;
                for (int j = i + 1; j < width; j++) {
                    sum += panels[row + j] * inverse[other + j];
                }
                inverse[row + k] = ((k == i ? scale : 0) - sum) * scale;
                inverse[other + i] = inverse[row + k];
            }
        }
    }

    /** The factor's diagonal entry in an eliminated column. */
    double pivot(int column) {
        return panels[pattern.entry(column, column)];
    }
}
