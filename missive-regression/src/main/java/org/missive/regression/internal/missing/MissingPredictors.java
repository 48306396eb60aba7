package org.missive.regression.internal.missing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.Family;
import org.missive.regression.Link;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.training.ModelFormula;
import org.missive.regression.internal.training.ResponseFormula;
import org.missive.regression.internal.variable.Levels;
import org.missive.regression.internal.variable.Moments;

/**
 * The predictors in mi() that lack values in some rows.
 *
 * @param rows the rows as they are
 */
public record MissingPredictors(Frame rows, List<Gappy> columns) {

    /**
     * One such column.
     *
     * @param values its numbers, with NaN where one is missing; for a column of two values, 0 and 1
     * @param examples for a column of two values, a row with each; otherwise empty
     */
    public record Gappy(
            String name,
            Equation.Mechanism mechanism,
            double[] values,
            Moments moments,
            double lowest,
            double highest,
            int[] examples) {
        boolean isBinary() {
            return examples.length > 0;
        }

        String indicator() {
            return "observed(" + name + ")";
        }
    }

    public static MissingPredictors of(Frame rows, Map<String, Equation.Mechanism> inferred) {
        List<Gappy> columns = new ArrayList<>();
        inferred.forEach((name, mechanism) -> {
            if (rows.column(name, name).anyMissing()) {
                columns.add(gappy(rows, name, mechanism));
            }
        });
        return new MissingPredictors(rows, columns);
    }

    /** The family of a predictor's own formula. */
    public static FamilyAndLink likelihood(Frame rows, String name) {
        return FamilyAndLink.of(
                gappy(rows, name, Equation.Mechanism.MCAR).isBinary() ? Family.BINOMIAL : Family.GAUSSIAN, null);
    }

    private static Gappy gappy(Frame rows, String name, Equation.Mechanism mechanism) {
        String place = "mi(" + name + ")";
        double[] values;
        if (rows.settled(name, place) instanceof Column.Labels labels) {
            Levels levels = Levels.sorted(labels.present());
            if (levels.size() > 2) {
                throw new BadInputException(
                        place,
                        "it has " + levels.size()
                                + " levels, and mi() infers numbers or one of two levels; give the missing values a level of their own");
            }
            values = Arrays.stream(labels.codes())
                    .mapToDouble(code -> code == Column.Labels.MISSING
                            ? Double.NaN
                            : levels.code(labels.levels().get(code)))
                    .toArray();
        } else if (rows.column(name, place) instanceof Column.Numbers numbers) {
            values = numbers.values();
        } else {
            throw new BadInputException(place, "mi() does not infer dates; give the column as a number of days");
        }
        double[] seen =
                Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
        if (seen.length < 3 || Moments.of(seen).constant() || !Double.isFinite(Vectors.sum(seen))) {
            throw new BadInputException(
                    place,
                    "it needs 3 or more finite values that are not all the same, to infer the others from; remove the term");
        }
        int[] examples = Arrays.stream(seen).allMatch(value -> value == 0 || value == 1)
                ? IntStream.of(0, 1)
                        .map(value -> IntStream.range(0, values.length)
                                .filter(row -> values[row] == value)
                                .findFirst()
                                .orElseThrow())
                        .toArray()
                : new int[0];
        return new Gappy(
                name,
                mechanism,
                values,
                Moments.of(seen),
                Arrays.stream(seen).min().orElseThrow(),
                Arrays.stream(seen).max().orElseThrow(),
                examples);
    }

    public boolean isEmpty() {
        return columns.isEmpty();
    }

    public Set<String> names() {
        return columns.stream().map(Gappy::name).collect(Collectors.toSet());
    }

    /** The rows to freeze terms on: observed values stand in for the missing ones, and a column says which those are. */
    public Frame filled() {
        if (isEmpty()) {
            return rows;
        }
        Map<String, Column> changed = new HashMap<>();
        for (Gappy column : columns) {
            int[] seen = IntStream.range(0, rows.rows())
                    .filter(row -> !Double.isNaN(column.values()[row]))
                    .toArray();
            Randomness random = new Randomness(changed.size());
            int[] donors = new int[rows.rows()];
            Arrays.setAll(
                    donors,
                    row -> Double.isNaN(column.values()[row]) ? seen[(int) (random.uniform() * seen.length)] : row);
            changed.put(column.name(), rows.column(column.name(), column.name()).select(donors));
            changed.put(
                    column.indicator(),
                    new Column.Numbers(Arrays.stream(column.values())
                            .map(value -> Double.isNaN(value) ? 0 : 1)
                            .toArray()));
        }
        return rows.replacing(changed);
    }

    /** The formulas with those that the user left unsaid: a constant mean for each predictor, and the mechanisms' probit models. */
    public ModelFormula completing(ModelFormula written, Frame filled) {
        List<ResponseFormula> all = new ArrayList<>(written.responses());
        for (Gappy column : columns) {
            Expression name = new Expression.Name(column.name());
            if (all.stream()
                    .noneMatch(response -> response.role() == Response.Role.PREDICTOR
                            && response.name().equals(column.name()))) {
                all.add(ResponseFormula.of(
                        Equation.of(new Formula(name, new Expression.Constant(1))),
                        filled,
                        List.of(),
                        likelihood(rows, column.name()),
                        Response.Role.PREDICTOR));
            }
            if (column.mechanism() != Equation.Mechanism.MCAR) {
                Expression cause = column.mechanism() == Equation.Mechanism.MNAR
                        ? name
                        : outcome(all.get(0).left());
                all.add(ResponseFormula.of(
                        Equation.of(new Formula(new Expression.Name(column.indicator()), cause)),
                        filled,
                        List.of(),
                        FamilyAndLink.of(Family.BINOMIAL, Link.PROBIT),
                        Response.Role.SELECTION));
            }
        }
        return written.with(all);
    }

    /** The same columns, with their rows in another order. */
    public MissingPredictors inOrder(int @Nullable [] order) {
        if (order == null || isEmpty()) {
            return this;
        }
        Frame sorted = rows.select(names(), order, Workers.SERIAL);
        return new MissingPredictors(
                sorted,
                columns.stream()
                        .map(column -> gappy(sorted, column.name(), column.mechanism()))
                        .toList());
    }

    /** A response as a term. */
    private static Expression outcome(Expression left) {
        Expression value =
                left instanceof Expression.Call call && call.function().equals("cbind")
                        ? call.arguments().get(0)
                        : left;
        return value instanceof Expression.Name || value instanceof Expression.Call
                ? value
                : new Expression.Call("I", List.of(value), Map.of());
    }
}
