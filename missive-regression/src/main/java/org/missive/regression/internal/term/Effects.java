package org.missive.regression.internal.term;

import java.util.ArrayList;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.variable.Moments;
import org.missive.regression.internal.variable.TrainingRows;

/**
 * Columns whose coefficients vary between groups: the left side of one (… | g).
 *
 * @param scales what each column is divided by; columns are not centred, so the effects are the ones the formula names
 * @param correlated whether the columns share one covariance matrix, or have a variance each
 */
public record Effects(List<Product> products, double[] scales, boolean correlated) {
    private static final int MOST_EFFECTS = 100; // in one term; more is taken for a slip

    public static Effects freeze(Formula.Group group, TrainingRows rows) {
        List<Product> products = Product.freeze(group.effects(), rows);
        double[] scales = new double
                [products.stream().mapToInt(product -> product.kept().length).sum()];
        if (scales.length > MOST_EFFECTS) {
            throw new BadInputException(
                    group.text(),
                    "it has " + scales.length + " effects in each group, above the limit of " + MOST_EFFECTS
                            + "; for a factor f with many levels write (1 | g:f)");
        }
        int at = 0;
        for (Product product : products) {
            if (product.variables().isEmpty()) {
                scales[at++] = 1;
            } else {
                for (Moments column : rows.moments(frame ->
                        product.denseColumns(frame).stream().map(Moments::of).toArray(Moments[]::new))) {
                    scales[at++] = column.scale();
                }
            }
        }
        return new Effects(products, scales, group.correlated());
    }

    public int size() {
        return scales.length;
    }

    public List<String> names() {
        List<String> names = new ArrayList<>();
        for (Product product : products) {
            for (int k = 0; k < product.kept().length; k++) {
                names.add(product.name(k));
            }
        }
        return names;
    }

    /** Adds a strip for each column, in the block of each row's group. */
    void addStrips(Frame frame, int first, int blockSize, int[] groups, List<Strip> strips) {
        int at = 0;
        for (Product product : products) {
            if (product.variables().isEmpty()) {
                strips.add(new ColumnStrip(first + at++, blockSize, groups, null));
            } else {
                for (double[] column : product.denseColumns(frame)) {
                    strips.add(
                            new ColumnStrip(first + at, blockSize, groups, Moments.standardize(column, 0, scales[at])));
                    at++;
                }
            }
        }
    }
}
