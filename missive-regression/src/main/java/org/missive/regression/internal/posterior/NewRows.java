package org.missive.regression.internal.posterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.likelihood.LatentSpread;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.Scope;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.LinearTerm;
import org.missive.regression.internal.variable.Levels;

/** Rows to predict at, as sparse vectors on the model's local coefficients. */
public final class NewRows {
    /**
     * One row.
     *
     * @param known its design row, without the effects of new groups
     * @param offset in standardized units
     * @param spreads what its curves leave unknown of the design row
     */
    public record Encoded(SparseVector known, List<NewGroup> newGroups, double offset, List<LatentSpread> spreads) {}

    /** A row's part in a group that the training data did not have: the group's label and the row's effect columns. */
    public record NewGroup(int grouping, String label, double[] columns) {}

    private final LinearPredictor predictor;
    private final Frame complete;
    private final int @Nullable [] completeRows;
    private final List<Column.Labels> labels = new ArrayList<>();
    private final List<int[]> groups = new ArrayList<>();
    private final List<Strip> strips;

    private final List<IntPredicate> outside = new ArrayList<>();
    private final List<IntFunction<LatentSpread>> spreads = new ArrayList<>();
    private final double @Nullable [] offsets;

    public NewRows(LinearPredictor predictor, Frame given, Scope scope) {
        this.predictor = predictor;
        List<String> needed = predictor.columns(scope);
        Frame frame = predictor.schema().conform(given, needed);
        for (String name : needed) {
            boolean onlyForGroups =
                    !frame.has(name) && !predictor.columns(Scope.POPULATION).contains(name);
            frame.column(
                    name, onlyForGroups ? "the model's group effects (a population prediction has none)" : "the model");
        }
        completeRows = frame.completeRows(predictor.required(needed));
        complete = completeRows == null ? frame : frame.select(needed, completeRows, Workers.SERIAL);
        List<int[]> standIns = new ArrayList<>();
        for (Grouping grouping : scope == Scope.POPULATION
                ? List.<Grouping>of()
                : predictor.terms().groupings()) {
            labels.add(grouping.labels(complete));
            int[] codes = grouping.levels().codes(labels.get(groups.size()));
            groups.add(codes);
            int[] standIn = new int[codes.length];
            Arrays.setAll(standIn, row -> Math.max(codes[row], 0));
            standIns.add(standIn);
        }
        strips = predictor.layout().strips(complete, standIns);
        predictor.terms().smooths().forEach(smooth -> outside.add(smooth.outside(complete)));
        for (int g = 0; g < groups.size(); g++) {
            predictor
                    .terms()
                    .groupings()
                    .get(g)
                    .curves()
                    .forEach(curve -> outside.add(curve.term().outside(complete)));
        }
        offsets = predictor.terms().offsets(complete);
        predictor.layout().functionalTerms().forEach((first, term) -> spreads.add(term.spreads(complete, first)));
        for (LinearTerm term : predictor.terms().linear()) {
            term.product().variables().forEach(variable -> outside.add(variable.beyondRange(complete)));
        }
    }

    /** The row's place among those with every value, or a negative number if it lacks one. */
    private int position(int row) {
        return completeRows == null ? row : Arrays.binarySearch(completeRows, row);
    }

    /** A row of the frame, or null if it lacks a value. */
    public @Nullable Encoded get(int row) {
        int at = position(row);
        if (at < 0) {
            return null;
        }
        List<NewGroup> newGroups = new ArrayList<>(0);
        for (int g = 0; g < groups.size(); g++) {
            if (groups.get(g)[at] == Levels.UNKNOWN
                    && predictor.terms().groupings().get(g).blockSize() > 0) {
                String label = labels.get(g).levels().get(labels.get(g).codes()[at]);
                newGroups.add(
                        new NewGroup(g, label, new double[predictor.layout().blockSize(g)]));
            }
        }
        int[] indices = new int[Strip.CUBIC * strips.size()];
        double[] values = new double[indices.length];
        int[] column = new int[1];
        double[] own = new double[Strip.CUBIC];
        int count = 0;
        for (Strip strip : strips) {
            strip.fill(at, 1, column, own);
            if (!divert(column[0], own[0], newGroups)) {
                for (int k = 0; k < strip.width(); k++) {
                    indices[count] = column[0] + k;
                    values[count++] = own[k];
                }
            }
        }
        SparseVector known = new SparseVector(Arrays.copyOf(indices, count), Arrays.copyOf(values, count));
        return new Encoded(
                known,
                newGroups,
                offsets == null ? 0 : offsets[at] / predictor.scale(),
                spreads.stream().map(term -> term.apply(at)).toList());
    }

    /** Whether a linear term or a smooth is used beyond the training data in a row that has every value. */
    public boolean extrapolated(int row) {
        int at = position(row);
        for (IntPredicate test : outside) {
            if (test.test(at)) {
                return true;
            }
        }
        return false;
    }

    /** A new group's strips point at group zero's block. This moves such a value to the new group's own columns. */
    private boolean divert(int column, double value, List<NewGroup> newGroups) {
        for (NewGroup group : newGroups) {
            int within = column - predictor.layout().grouping(group.grouping()).local();
            if (within >= 0 && within < group.columns().length) {
                group.columns()[within] = value;
                return true;
            }
        }
        return false;
    }
}
