package org.missive.regression.internal.model;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.variable.Evaluator;
import org.missive.regression.internal.variable.Extent;
import org.missive.regression.internal.variable.FrozenVariable;
import org.missive.regression.internal.variable.Levels;
import org.missive.regression.internal.variable.Moments;
import org.missive.regression.internal.variable.TrainingRows;

/**
 * The left side of a formula, frozen.
 *
 * @param value the response, or the successes of cbind(); if it is a factor, its second level is the event
 * @param failures the failures of cbind()
 * @param weights the column of weights
 * @param centre what is subtracted from a response that has units
 * @param scale what such a response is then divided by
 */
@SuppressWarnings("serial") // its lambdas travel only between the machines of one fit
public record ResponseColumns(
        FamilyAndLink likelihood,
        FrozenVariable value,
        @Nullable FrozenVariable failures,
        @Nullable String weights,
        double centre,
        double scale) {
    private static final double PROPORTION_ROUNDING = 5e-3; // what printing a proportion to two places may lose

    /** Freezes the response that goes with the given terms. */
    public static ResponseColumns freeze(
            Expression left, FamilyAndLink likelihood, @Nullable String weights, TrainingRows rows, FrozenTerms terms) {
        boolean binomial = likelihood.hasTrials();
        if (left instanceof Expression.Call call && call.function().equals("cbind")) {
            if (!binomial) {
                throw new BadInputException(left.text(), "cbind() gives binomial counts; choose the binomial family");
            }
            List<Expression> counts = call.checked(2, 2, "cbind(wins, losses)").arguments();
            FrozenVariable wins = FrozenVariable.numeric(counts.get(0), rows, left.text());
            FrozenVariable losses = FrozenVariable.numeric(counts.get(1), rows, left.text());
            refuseConstant(
                    left.text(),
                    Stream.of(wins, losses)
                            .map(part -> rows.moments(part.parts().get(0), part.label()))
                            .anyMatch(part -> part.mean() == 0 && part.constant()));
            return new ResponseColumns(likelihood, wins, losses, weights, 0, 1);
        }
        if (binomial && likelihood.isQuasi()) {
            throw new BadInputException(
                    left.text(),
                    "single trials say nothing of dispersion; write cbind(wins, losses), or choose the binomial family");
        }
        FrozenVariable value = FrozenVariable.numeric(left, rows, left.text());
        Extent extent = rows.extent(value.parts().get(0), left.text());
        if (!extent.labels().isEmpty()
                && (binomial || (!extent.logical() && extent.labels().size() <= 2))) {
            return new ResponseColumns(likelihood, twoLevels(value, extent.labels(), binomial), null, weights, 0, 1);
        }
        Moments moments = rows.moments(value.parts().get(0), value.label());
        refuseConstant(left.text(), moments.constant());
        if (!likelihood.hasUnits()) {
            return new ResponseColumns(likelihood, value, null, weights, 0, 1);
        }
        if (!terms.offsets().isEmpty()) {
            List<FrozenVariable> offsets = terms.offsets();
            moments = rows.moments(frame -> new Moments[] {Moments.of(lessOffsets(value, offsets, frame))})[0];
        }
        // Only a constant in the predictor can absorb the response's mean.
        boolean centred =
                terms.linear().stream().anyMatch(term -> term.product().spansConstant());
        return new ResponseColumns(likelihood, value, null, weights, centred ? moments.mean() : 0, moments.scale());
    }

    /** Freezes the response of a contest, whose later class is the positive one. */
    public static ResponseColumns ofClasses(
            Expression left,
            FamilyAndLink likelihood,
            @Nullable String weights,
            TrainingRows rows,
            List<String> classes) {
        FrozenVariable value = FrozenVariable.numeric(left, rows, left.text());
        return new ResponseColumns(
                likelihood, new FrozenVariable(value.label(), value.parts(), new Levels(classes)), null, weights, 0, 1);
    }

    private static double[] lessOffsets(FrozenVariable value, List<FrozenVariable> offsets, Frame frame) {
        double[] rest = value.numbers(frame, 0);
        for (FrozenVariable offset : offsets) {
            rest = Vectors.along(rest, -1, offset.numbers(frame, 0));
        }
        return rest;
    }

    private static FrozenVariable twoLevels(FrozenVariable value, List<String> labels, boolean binomial) {
        Levels levels = Levels.sorted(labels);
        refuseConstant(value.label(), levels.size() < 2);
        if (!binomial || levels.size() > 2) {
            throw new BadInputException(
                    value.label(),
                    "the response has the levels " + Words.list(levels.labels()) + "; "
                            + (binomial
                                    ? "the binomial family needs two, so name the event, as in I(" + value.label()
                                            + " == \"" + levels.labels().get(1) + "\")"
                                    : "choose the binomial family"));
        }
        return new FrozenVariable(value.label(), value.parts(), levels);
    }

    private static void refuseConstant(String label, boolean constant) {
        if (constant) {
            throw new BadInputException(
                    label, "the response is the same in every row, so there is nothing to explain; check the column");
        }
    }

    /** The level that counts as a success, for a response with two levels. */
    public Optional<String> event() {
        return Optional.ofNullable(value.levels()).map(levels -> levels.labels().get(1));
    }

    public Set<String> columns() {
        Set<String> columns = new LinkedHashSet<>(value.columns());
        columns.addAll(failures == null ? Set.of() : failures.columns());
        columns.addAll(weights == null ? Set.of() : Set.of(weights));
        return columns;
    }

    /** The rows whose value is one of the response's levels. */
    int[] rowsOfItsLevels(Frame frame) {
        int[] codes = Objects.requireNonNull(value.levels())
                .codes(new Evaluator(frame, value.label()).labels(value.parts().get(0)));
        return IntStream.range(0, codes.length)
                .filter(row -> codes[row] != Levels.UNKNOWN)
                .toArray();
    }

    /** The responses in their own units, with the event of a two-level response as 1. */
    public double[] raw(Frame frame) {
        return value.isFactor()
                ? Arrays.stream(value.codes(frame)).asDoubleStream().toArray()
                : value.numbers(frame, 0);
    }

    /** Reads and checks the rows' responses, in standardized units. */
    public Responses read(Frame frame, double @Nullable [] offsets) {
        double[] values = raw(frame);
        double[] rowWeights = weights == null ? null : readWeights(weights, frame);
        if (likelihood.hasUnits()) {
            return new Responses(
                    Moments.standardize(values, centre, scale),
                    null,
                    rowWeights,
                    offsets == null ? null : Moments.standardize(offsets, 0, scale));
        }
        if (likelihood.hasTrials() && failures == null) {
            return proportions(frame, values, rowWeights, offsets);
        }
        check(frame, value, values);
        double[] trials =
                failures == null ? null : Vectors.along(values, 1, check(frame, failures, failures.numbers(frame, 0)));
        return new Responses(values, trials, rowWeights, offsets);
    }

    /** Each row's number of trials, or null if the model or the frame does not say. */
    public double @Nullable [] trials(Frame frame) {
        if (failures == null || !frame.names().containsAll(columns()) || frame.completeRows(columns()) != null) {
            return null;
        }
        return read(frame, null).trials();
    }

    /** Reads a column of weights, which must not be negative. */
    public static double[] readWeights(String column, Frame frame) {
        double[] weights = new Evaluator(frame, "the weights").finiteNumbers(new Expression.Name(column));
        for (int row = 0; row < weights.length; row++) {
            if (weights[row] < 0) {
                throw new BadInputException(
                        frame.place(row),
                        column + " is " + Words.number(weights[row]) + ", but a weight cannot be negative; mend it");
            }
        }
        return weights;
    }

    private Responses proportions(
            Frame frame, double[] values, double @Nullable [] trials, double @Nullable [] offsets) {
        boolean binary = true;
        for (double proportion : values) {
            binary &= proportion == 0 || proportion == 1;
        }
        if (binary) {
            return new Responses(values, null, trials, offsets);
        }
        double[] successes = new double[values.length];
        for (int row = 0; row < values.length; row++) {
            double count = trials == null ? 1 : trials[row];
            successes[row] = Math.rint(values[row] * count);
            boolean whole = count == Math.rint(count)
                    && Math.abs(successes[row] - values[row] * count) <= PROPORTION_ROUNDING * count;
            if (values[row] < 0 || values[row] > 1 || !whole) {
                throw new BadInputException(
                        frame.place(row),
                        value.label() + " is " + Words.number(values[row]) + ", but a binomial response is 0 or 1; for"
                                + " counts write cbind(wins, losses), or give proportions with their trials as weights");
            }
        }
        return new Responses(successes, trials, null, offsets);
    }

    private double[] check(Frame frame, FrozenVariable variable, double[] values) {
        for (int row = 0; row < values.length; row++) {
            String objection = likelihood
                    .family()
                    .support()
                    .objection(values[row], likelihood.family().name());
            if (objection != null) {
                throw new BadInputException(
                        frame.place(row), variable.label() + " is " + Words.number(values[row]) + ", but " + objection);
            }
        }
        return values;
    }
}
