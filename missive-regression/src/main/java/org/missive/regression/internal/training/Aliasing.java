package org.missive.regression.internal.training;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.RootTransform;
import org.missive.core.internal.linalg.SparseVector;

/** Finds unpenalized columns that earlier ones already explain, by a Cholesky factorization that skips them. */
final class Aliasing {
    /** The share of a column's variation that must be its own. Sums of squares resolve little below this. */
    private static final double OWN_SHARE = 1e-11;
    // Of the first column's, against which a constant one is judged.
    private static final double LEAST_SIZE_SHARE = 1e-3;
    private static final double LEAST_CAUSE = 1e-5; // a standardized coefficient that is more than rounding

    private Aliasing() {}

    /** For each aliased model coefficient among the candidates, the earlier candidates that it depends on. */
    static Map<Integer, List<Integer>> find(List<Integer> candidates, BlockMatrix precision, RootTransform transform) {
        int n = candidates.size();
        int start = precision.pattern().rootStart();
        double[][] lower = new double[n][];
        Map<Integer, List<Integer>> aliased = new LinkedHashMap<>();
        for (int i = 0; i < n; i++) {
            SparseVector column = transform.columns().get(candidates.get(i) - start);
            double[] row = new double[i + 1];
            double size = 0;
            for (int j = 0; j <= i; j++) {
                double[] other = j == i ? row : lower[j];
                double entry = form(column, transform.columns().get(candidates.get(j) - start), precision, start);
                size = entry;
                for (int k = 0; k < j; k++) {
                    entry -= row[k] * other[k];
                }
                row[j] = j == i ? entry : other[j] == 0 ? 0 : entry / other[j];
            }
            // Columns are standardized, so the first one's size is a floor that catches those that are constant.
            double floor = i == 0 ? 0 : LEAST_SIZE_SHARE * lower[0][0] * lower[0][0];
            boolean own = row[i] > OWN_SHARE * Math.max(size, floor);
            row[i] = own ? Math.sqrt(row[i]) : 0;
            lower[i] = row;
            if (!own) {
                aliased.put(candidates.get(i), causes(lower, i, candidates));
            }
        }
        return aliased;
    }

    private static double form(SparseVector left, SparseVector right, BlockMatrix matrix, int start) {
        double sum = 0;
        for (int a = 0; a < left.size(); a++) {
            for (int b = 0; b < right.size(); b++) {
                int i = start + left.indices()[a];
                int j = start + right.indices()[b];
                sum += left.values()[a] * right.values()[b] * matrix.get(Math.min(i, j), Math.max(i, j));
            }
        }
        return sum;
    }

    /** The columns with a sizeable coefficient in the regression of column i on the earlier ones. */
    private static List<Integer> causes(double[][] lower, int i, List<Integer> candidates) {
        double[] rest = lower[i].clone();
        List<Integer> causes = new ArrayList<>();
        for (int j = i - 1; j >= 0; j--) {
            double coefficient = lower[j][j] == 0 ? 0 : rest[j] / lower[j][j];
            if (Math.abs(coefficient) > LEAST_CAUSE) {
                causes.add(0, candidates.get(j));
                for (int k = 0; k < j; k++) {
                    rest[k] -= coefficient * lower[j][k];
                }
            }
        }
        return causes;
    }
}
