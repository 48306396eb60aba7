package org.missive.core.internal.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;

/** A covariance that is added to the inverse of a {@link BlockFactor}. */
public sealed interface Spread {
    /** The entry for two model coefficients. */
    double entry(int row, int column);

    /** Adds the entries on the pattern, in local coefficients, to both triangles of the root. */
    void addTo(BlockMatrix local);

    /** The variance of a combination of local coefficients. */
    double form(SparseVector local);

    /** Adds one draw to the model coefficients from {@code first} on, which are all that the array holds. */
    void scatter(double[] model, int first, DoubleSupplier normals);

    /** Independent noise on each model coefficient. */
    static Spread independent(BlockPattern pattern, RootTransform transform, double[] variances) {
        int start = pattern.rootStart();
        double[] root = Arrays.copyOfRange(variances, start, variances.length);
        return new Independent(start, transform.localSize(), variances, transform.pushForward(Matrices.diagonal(root)));
    }

    /** A standard normal multiple of each of some vectors of model coefficients. */
    static Spread along(BlockPattern pattern, RootTransform transform, List<double[]> directions) {
        return new Directed(
                directions,
                directions.stream()
                        .map(model -> transform.toLocal(model, pattern.rootStart()))
                        .toList());
    }

    /** What {@link #independent} makes, with the root's part in local coefficients. */
    record Independent(int rootStart, int rootSize, double[] variances, double[] root) implements Spread {
        @Override
        public double entry(int row, int column) {
            return row == column ? variances[row] : 0;
        }

        @Override
        public void addTo(BlockMatrix local) {
            for (int i = 0; i < rootStart; i++) {
                local.add(i, i, variances[i]);
            }
            Vectors.addScaled(local.root(), 1, root);
        }

        @Override
        public double form(SparseVector local) {
            double sum = 0;
            for (int a = 0; a < local.size(); a++) {
                int row = local.indices()[a] - rootStart;
                double weight = local.values()[a];
                sum += row < 0 ? weight * weight * variances[rootStart + row] : 0;
                for (int b = a; row >= 0 && b < local.size(); b++) {
                    sum += (a == b ? 1 : 2)
                            * weight
                            * local.values()[b]
                            * root[row * rootSize + local.indices()[b] - rootStart];
                }
            }
            return sum;
        }

        @Override
        public void scatter(double[] model, int first, DoubleSupplier normals) {
            for (int i = 0; i < model.length; i++) {
                model[i] += variances[first + i] > 0 ? Math.sqrt(variances[first + i]) * normals.getAsDouble() : 0;
            }
        }
    }

    /** What {@link #along} makes, with the vectors in both sets of coefficients. */
    record Directed(List<double[]> inModel, List<double[]> inLocal) implements Spread {
        @Override
        public double entry(int row, int column) {
            return inModel.stream()
                    .mapToDouble(direction -> direction[row] * direction[column])
                    .sum();
        }

        @Override
        public void addTo(BlockMatrix local) {
            BlockPattern pattern = local.pattern();
            int[] columns = new int[pattern.widest()];
            int size = pattern.rootSize();
            for (double[] direction : inLocal) {
                for (int block = 0; block < pattern.blocks(); block++) {
                    int width = pattern.panelColumns(block, columns);
                    for (int k = 0; k < pattern.size(block) * width; k++) {
                        local.panels()[pattern.firstEntry(block) + k] +=
                                direction[columns[k / width]] * direction[columns[k % width]];
                    }
                }
                for (int i = 0, start = pattern.rootStart(); i < size; i++) {
                    for (int j = 0; j < size; j++) {
                        local.root()[i * size + j] += direction[start + i] * direction[start + j];
                    }
                }
            }
        }

        @Override
        public double form(SparseVector local) {
            double sum = 0;
            for (double[] direction : inLocal) {
                sum += Math.pow(local.dot(direction), 2);
            }
            return sum;
        }

        @Override
        public void scatter(double[] model, int first, DoubleSupplier normals) {
            for (double[] direction : inModel) {
                Vectors.addScaled(model, normals.getAsDouble(), Arrays.copyOfRange(direction, first, direction.length));
            }
        }
    }
}
