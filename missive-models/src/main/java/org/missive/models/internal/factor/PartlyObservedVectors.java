package org.missive.models.internal.factor;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.term.Ints;

/**
 * The rows of a {@link VectorRows} that miss some cells. Each component has its own belief about them, which is always
 * the best one. If its mean log density is bᵀy − ½ yᵀP y + c, then for missing cells m and observed cells o
 *
 * <pre>q(yₘ | z = k) = N(Pₘₘ⁻¹ (bₘ − Pₘₒ yₒ), Pₘₘ⁻¹)</pre>
 *
 * and the row adds the mean of its {@link Features} to the sums, and this belief's entropy to the bound. A row that
 * misses every cell adds nothing.
 */
final class PartlyObservedVectors {
    private final double[] data;
    private final double[] centre;
    private final int order;

    /** Each set of missing cells, and the rows that miss it. */
    private final Map<BitSet, Ints> patterns = new LinkedHashMap<>();

    /** Takes one row under one component. The features are overwritten afterwards. */
    interface Visitor {
        void visit(int row, int component, double[] features, double entropy);
    }

    PartlyObservedVectors(double[] data, double[] centre) {
        this.data = data;
        this.centre = centre;
        this.order = centre.length;
        BitSet missing = new BitSet();
        for (int row = 0; row < data.length / order; row++) {
            for (int i = 0; i < order; i++) {
                if (Double.isNaN(data[row * order + i])) {
                    missing.set(i);
                }
            }
            if (!missing.isEmpty() && missing.cardinality() < order) {
                patterns.computeIfAbsent((BitSet) missing.clone(), fresh -> new Ints())
                        .add(row);
            }
            missing.clear();
        }
    }

    boolean isEmpty() {
        return patterns.isEmpty();
    }

    /** Takes each component's coefficients of the features. */
    void forEach(double[][] coefficients, Visitor visitor) {
        double[] features = new double[Features.count(order)];
        patterns.forEach((pattern, rows) -> {
            Workers.checkInterrupted();
            int[] missing = pattern.stream().toArray();
            for (int k = 0; k < coefficients.length; k++) {
                Conditional conditional = new Conditional(coefficients[k], missing);
                for (int at = 0; at < rows.size(); at++) {
                    conditional.expect(rows.get(at), features);
                    visitor.visit(rows.get(at), k, features, conditional.entropy);
                }
            }
        });
    }

    /** One component's belief about one set of missing cells. */
    private final class Conditional {
        private final double[] coefficients;
        private final int[] missing;
        private final double[] covariance;
        private final double[] shift;
        private final double entropy;

        Conditional(double[] coefficients, int[] missing) {
            this.coefficients = coefficients;
            this.missing = missing;
            int count = missing.length;
            double[] precision = new double[count * count];
            Arrays.setAll(precision, at -> precision(missing[at / count], missing[at % count]));
            Cholesky factor = Cholesky.inPlace(precision);
            this.covariance = factor.inverse();
            this.shift = new double[count];
            this.entropy = 0.5 * (count * (1 + Normal.LOG_TWO_PI) - factor.logDeterminant());
        }

        private double precision(int one, int other) {
            return (one == other ? -2 : -1) * coefficients[Features.product(order, one, other)];
        }

        void expect(int row, double[] features) {
            features[0] = 1;
            for (int i = 0; i < order; i++) {
                double cell = data[row * order + i];
                features[1 + i] = Double.isNaN(cell) ? 0 : cell - centre[i];
            }
            for (int m = 0; m < missing.length; m++) {
                shift[m] = coefficients[1 + missing[m]];
                for (int i = 0; i < order; i++) {
                    shift[m] -= precision(missing[m], i) * features[1 + i];
                }
            }
            for (int m = 0, at = 0; m < missing.length; m++) {
                for (double own : shift) {
                    features[1 + missing[m]] += covariance[at++] * own;
                }
            }
            for (int i = 0, at = 1 + order; i < order; i++) {
                for (int j = 0; j <= i; j++) {
                    features[at++] = features[1 + i] * features[1 + j];
                }
            }
            for (int m = 0; m < missing.length; m++) {
                for (int n = 0; n <= m; n++) {
                    features[Features.product(order, missing[m], missing[n])] += covariance[m * missing.length + n];
                }
            }
        }
    }
}
