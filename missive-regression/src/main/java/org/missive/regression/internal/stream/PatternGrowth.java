package org.missive.regression.internal.stream;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.linalg.PatternBuilder;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.prior.GaussianPrior;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.model.Layout;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.training.BlockTies;
import org.missive.regression.internal.variable.Levels;

/**
 * A model with room for more groups and for the ties that new rows make, and where its old coefficients went.
 *
 * @param places each old local coefficient's place among the new
 */
public record PatternGrowth(RegressionModel model, BlockPattern pattern, int[] places) {

    /** The model with any groups in the rows that it lacks; the same model if there are none. */
    static RegressionModel withGroupsOf(RegressionModel model, Frame rows) {
        return withGroups(
                model,
                model.terms().groupings().stream()
                        .map(grouping -> grouping.labels(rows))
                        .toList());
    }

    /** As {@link #withGroupsOf}, given the rows' labels in each grouping. */
    public static RegressionModel withGroups(RegressionModel model, List<Column.Labels> labels) {
        List<Levels> levels = new ArrayList<>();
        boolean grown = false;
        for (Grouping grouping : model.terms().groupings()) {
            Levels known = grouping.levels();
            List<String> fresh = labels.get(levels.size()).present().stream()
                    .filter(label -> known.code(label) == Levels.UNKNOWN)
                    .toList();
            levels.add(
                    fresh.isEmpty()
                            ? known
                            : new Levels(Stream.concat(known.labels().stream(), fresh.stream())
                                    .toList()));
            grown |= !fresh.isEmpty();
        }
        return grown ? model.withTerms(terms -> terms.withLevels(levels)) : model;
    }

    /** The growth that a batch needs, or null if it fits the old model and pattern. */
    static @Nullable PatternGrowth of(RegressionModel old, BlockPattern pattern, RowBatch batch) {
        boolean same = old.equals(batch.model());
        if (same && pattern.blocks() == 0) {
            return null;
        }
        int[] places = places(old, batch.model(), pattern.columns());
        BlockPattern wider = widened(pattern, places, batch);
        return same && wider.panelEntries() == pattern.panelEntries()
                ? null
                : new PatternGrowth(batch.model(), wider, places);
    }

    private static int[] places(RegressionModel old, RegressionModel model, int columns) {
        int[] places = new int[columns];
        Arrays.setAll(places, i -> i + model.layout().rootStart() - old.layout().rootStart());
        for (int g = 0; g < old.terms().groupings().size(); g++) {
            for (int k = old.terms().groupings().get(g).size() - 1; k >= 0; k--) {
                places[old.layout().grouping(g).local() + k] =
                        model.layout().grouping(g).local() + k;
            }
        }
        return places;
    }

    /** The builder takes blocks in order, so the old blocks and the batch's sorted rows are walked together. */
    private static BlockPattern widened(BlockPattern old, int[] places, RowBatch batch) {
        Layout layout = batch.model().layout();
        int[] starts = layout.blockStarts();
        PatternBuilder builder = new PatternBuilder(starts, layout.transform().localSize(), old.isCrossed());
        int[] columns = new int[old.widest()];
        BlockTies ties = batch.ties();
        for (int block = 0, oldBlock = 0, tie = 0; block + 1 < starts.length; block++) {
            if (oldBlock < old.blocks() && places[old.firstColumn(oldBlock)] == starts[block]) {
                for (int k = old.panelColumns(oldBlock++, columns) - 1; k >= 0; k--) {
                    builder.tie(starts[block], places[columns[k]]);
                }
            }
            for (; tie < ties.size() && ties.block(tie) == block; tie++) {
                builder.tie(starts[block], ties.column(tie));
            }
        }
        return builder.build();
    }

    QuadraticForm carry(QuadraticForm sums) {
        BlockPattern old = sums.precision().pattern();
        BlockMatrix precision = BlockMatrix.zero(pattern);
        int[] columns = new int[old.widest()];
        for (int block = 0; block < old.blocks(); block++) {
            int width = old.panelColumns(block, columns);
            for (int i = 0; i < old.size(block); i++) {
                for (int k = i; k < width; k++) {
                    precision.add(
                            places[columns[i]],
                            places[columns[k]],
                            sums.precision().panels()[old.rowEntry(columns[i]) + k]);
                }
            }
        }
        double[] shift = new double[pattern.columns()];
        for (int i = 0; i < places.length; i++) {
            shift[places[i]] = sums.shift()[i];
            for (int j = i; j < places.length && i >= old.rootStart(); j++) {
                precision.add(places[i], places[j], sums.precision().get(i, j));
            }
        }
        return new QuadraticForm(precision, shift, sums.constant());
    }

    /** Priors name only the terms' coefficients, which all move by the growth of the eliminated groups. */
    public static ModelPriors carry(ModelPriors priors, RegressionModel old, RegressionModel model) {
        int by = model.layout().rootStart() - old.layout().rootStart();
        List<GaussianPrior.Part> parts = priors.coefficients().stream()
                .map(part -> new GaussianPrior.Part(
                        part.coefficient() + by,
                        new SparseVector(
                                Arrays.stream(part.combination().indices())
                                        .map(i -> i + by)
                                        .toArray(),
                                part.combination().values()),
                        part.mean(),
                        part.sd()))
                .toList();
        return new ModelPriors(
                parts,
                priors.positives(),
                priors.aliased().stream().map(i -> i + by).collect(Collectors.toCollection(TreeSet::new)));
    }
}
