package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Terms;
import org.missive.regression.internal.variable.Moments;
import org.missive.regression.internal.variable.TrainingRows;

/**
 * A population-level term. Its model coefficients belong to standardized columns. Numeric columns are centred in the
 * rows, where it prevents cancellation; indicator columns are centred by the root transform, which keeps rows sparse.
 *
 * @param centres for each kept column, its mean, or zero in a model with no constant to absorb it
 * @param scales for each kept column, its standard deviation
 */
@SuppressWarnings("serial") // its lambdas travel only between the machines of one fit
public record LinearTerm(Product product, double[] centres, double[] scales) {
    public static List<LinearTerm> freeze(Terms terms, TrainingRows rows) {
        List<Product> products = Product.freeze(terms, rows);
        int constant = IntStream.range(0, products.size())
                .filter(t -> products.get(t).spansConstant())
                .findFirst()
                .orElse(-1);
        List<LinearTerm> frozen = new ArrayList<>();
        for (Product product : products) {
            int count = product.kept().length;
            double[] centres = new double[count];
            double[] scales = Vectors.filled(count, 1);
            if (frozen.size() != constant) {
                Moments[] moments = rows.moments(frame -> moments(product, frame));
                for (int k = 0; k < count; k++) {
                    Moments column = moments[product.kept()[k]];
                    centres[k] = constant < 0 ? 0 : column.mean();
                    scales[k] = constant < 0 && !column.constant()
                            ? Math.hypot(column.mean(), column.sd())
                            : column.scale();
                }
            }
            frozen.add(new LinearTerm(product, centres, scales));
        }
        return frozen;
    }

    private static Moments[] moments(Product product, Frame frame) {
        Moments[] moments = new Moments[product.size()];
        double[] sums = new double[product.size()];
        double[] squares = new double[product.size()];
        int rows = frame.rows();
        for (ColumnStrip strip : product.strips(frame, 0)) {
            int[] codes = strip.codes();
            double[] values = strip.values();
            if (codes == null) {
                moments[strip.first()] = Moments.of(Objects.requireNonNull(values));
            }
            for (int row = 0; codes != null && row < rows; row++) {
                double value = values == null ? 1 : values[row];
                sums[strip.first() + codes[row]] += value;
                squares[strip.first() + codes[row]] += value * value;
            }
        }
        for (int column = 0; product.hasFactor() && column < moments.length; column++) {
            double mean = sums[column] / rows;
            double spread = Math.max(squares[column] - mean * sums[column], 0);
            moments[column] = new Moments(mean, Math.sqrt(spread / Math.max(rows - 1, 1)));
        }
        return moments;
    }

    /** Whether the rows, rather than the root transform, subtract the centres. */
    public boolean centredInRows() {
        return !product.hasFactor();
    }

    public List<ColumnStrip> strips(Frame frame, int first) {
        List<ColumnStrip> strips = product.strips(frame, first);
        if (!centredInRows() || product.variables().isEmpty()) {
            return strips;
        }
        List<ColumnStrip> centred = new ArrayList<>();
        for (int k = 0; k < strips.size(); k++) {
            double[] values = Objects.requireNonNull(strips.get(k).values());
            centred.add(ColumnStrip.numbers(first + k, Moments.standardize(values, centres[k], 1)));
        }
        return centred;
    }
}
