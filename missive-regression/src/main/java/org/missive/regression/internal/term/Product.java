package org.missive.regression.internal.term;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.rows.ColumnStrip;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Terms;
import org.missive.regression.internal.variable.FrozenVariable;
import org.missive.regression.internal.variable.TrainingRows;

/**
 * A product of variables, as columns: one for every combination of levels and numeric parts, the first variable
 * varying fastest. With no variables it is the intercept. Contrasts only choose which columns get a coefficient, so a
 * row costs the same whatever the number of levels.
 *
 * @param kept the columns that have a coefficient
 */
public record Product(List<FrozenVariable> variables, int[] kept) implements Serializable {
    /** The most columns that one term may have. */
    public static final int MOST_COLUMNS = 20_000;

    /** Freezes terms and codes their factors as R does: by contrasts wherever the term without the factor is there. */
    public static List<Product> freeze(Terms terms, TrainingRows rows) {
        Map<Expression, FrozenVariable> frozen = new HashMap<>();
        Set<List<Expression>> earlier = new HashSet<>();
        List<Product> products = new ArrayList<>();
        if (terms.intercept()) {
            products.add(new Product(List.of(), new int[1]));
            earlier.add(List.of());
        }
        for (List<Expression> term : terms.products()) {
            List<FrozenVariable> variables = new ArrayList<>();
            boolean[] contrasted = new boolean[term.size()];
            for (int v = 0; v < term.size(); v++) {
                variables.add(
                        frozen.computeIfAbsent(term.get(v), expression -> FrozenVariable.freeze(expression, rows)));
                List<Expression> margin = new ArrayList<>(term);
                margin.remove(v);
                contrasted[v] = variables.get(v).isFactor() && earlier.contains(margin);
            }
            earlier.add(term);
            if (term.size() == 1 && variables.get(0).isFactor()) {
                earlier.add(List.of());
            }
            products.add(coded(variables, contrasted));
        }
        return products;
    }

    private static Product coded(List<FrozenVariable> variables, boolean[] contrasted) {
        Product whole = new Product(List.copyOf(variables), new int[0]);
        if (variables.stream().mapToDouble(FrozenVariable::size).reduce(1, (a, b) -> a * b) > MOST_COLUMNS) {
            throw new BadInputException(
                    whole.label(),
                    "it has more than " + MOST_COLUMNS + " columns; use a group effect such as (1 | " + whole.label()
                            + ")");
        }
        int[] kept = new int[whole.size()];
        int count = 0;
        for (int column = 0; column < kept.length; column++) {
            boolean baseline = false;
            for (int v = 0; v < contrasted.length; v++) {
                baseline |= contrasted[v] && whole.index(column, v) == 0;
            }
            if (!baseline) {
                kept[count++] = column;
            }
        }
        return new Product(whole.variables, Arrays.copyOf(kept, count));
    }

    public String label() {
        StringJoiner label = new StringJoiner(":").setEmptyValue("(Intercept)");
        variables.forEach(variable -> label.add(variable.label()));
        return label.toString();
    }

    /** The number of columns, kept or not. */
    public int size() {
        return stride(variables.size());
    }

    /** The name of the coefficient of kept column k. */
    public String name(int k) {
        StringJoiner name = new StringJoiner(":").setEmptyValue("(Intercept)");
        for (int v = 0; v < variables.size(); v++) {
            name.add(variables.get(v).name(index(kept[k], v)));
        }
        return name.toString();
    }

    boolean hasFactor() {
        for (FrozenVariable variable : variables) {
            if (variable.isFactor()) {
                return true;
            }
        }
        return false;
    }

    /** Whether the kept columns add up to one in every row, as an intercept does. */
    public boolean spansConstant() {
        return kept.length == size() && variables.stream().allMatch(FrozenVariable::isFactor);
    }

    /** One strip for each combination of numeric parts, with columns counted from {@code first}. */
    public List<ColumnStrip> strips(Frame frame, int first) {
        int[] codes = levelOffsets(frame);
        List<ColumnStrip> strips = List.of(new ColumnStrip(first, 1, codes, null));
        for (int v = 0; v < variables.size(); v++) {
            FrozenVariable variable = variables.get(v);
            if (!variable.isFactor()) {
                List<ColumnStrip> wider = new ArrayList<>();
                for (int part = 0; part < variable.size(); part++) {
                    double[] values = variable.numbers(frame, part);
                    for (ColumnStrip strip : strips) {
                        wider.add(new ColumnStrip(
                                strip.first() + part * stride(v), 1, codes, times(strip.values(), values)));
                    }
                }
                strips = wider;
            }
        }
        return strips;
    }

    /** The kept columns, written out. */
    List<double[]> denseColumns(Frame frame) {
        double[][] columns = new double[size()][];
        List<ColumnStrip> strips = strips(frame, 0);
        for (ColumnStrip strip : strips) {
            double[] values = strip.values() == null ? Vectors.filled(frame.rows(), 1) : strip.values();
            int[] codes = strip.codes();
            if (codes == null) {
                columns[strip.first()] = values;
            }
            for (int row = 0; codes != null && row < codes.length; row++) {
                int column = strip.first() + codes[row];
                columns[column] = columns[column] == null ? new double[frame.rows()] : columns[column];
                columns[column][row] = values[row];
            }
        }
        List<double[]> dense = new ArrayList<>();
        for (int column : kept) {
            dense.add(columns[column] == null ? new double[frame.rows()] : columns[column]);
        }
        return dense;
    }

    private int @Nullable [] levelOffsets(Frame frame) {
        int[] offsets = null;
        for (int v = 0; v < variables.size(); v++) {
            if (variables.get(v).isFactor()) {
                int[] codes = variables.get(v).codes(frame);
                int stride = stride(v);
                for (int row = 0; row < codes.length; row++) {
                    codes[row] = stride * codes[row] + (offsets == null ? 0 : offsets[row]);
                }
                offsets = codes;
            }
        }
        return offsets;
    }

    private static double[] times(double @Nullable [] left, double[] right) {
        if (left == null) {
            return right;
        }
        double[] product = new double[right.length];
        Arrays.setAll(product, row -> left[row] * right[row]);
        return product;
    }

    /** The levels that a column of a product of factors stands for, joined by colons. */
    public String levelOf(int column) {
        StringJoiner levels = new StringJoiner(":");
        for (int v = 0; v < variables.size(); v++) {
            levels.add(
                    Objects.requireNonNull(variables.get(v).levels()).labels().get(index(column, v)));
        }
        return levels.toString();
    }

    private int stride(int variable) {
        int stride = 1;
        for (int v = 0; v < variable; v++) {
            stride *= variables.get(v).size();
        }
        return stride;
    }

    private int index(int column, int variable) {
        return column / stride(variable) % variables.get(variable).size();
    }
}
