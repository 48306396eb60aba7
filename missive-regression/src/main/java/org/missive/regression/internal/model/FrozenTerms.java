package org.missive.regression.internal.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.linalg.Vectors;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.term.FunctionalTerm;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.LinearTerm;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.regression.internal.term.Product;
import org.missive.regression.internal.variable.FrozenVariable;
import org.missive.regression.internal.variable.Levels;

/**
 * The right side of a formula, frozen.
 *
 * @param groupings in formula order
 * @param eliminated the indices of the groupings whose blocks are eliminated, each nested in the next, or two
 *     large crossed ones
 */
public record FrozenTerms(
        List<LinearTerm> linear,
        List<PenalizedTerm> smooths,
        List<Grouping> groupings,
        List<Integer> eliminated,
        List<FrozenVariable> offsets) {
    /** The data columns that it reads. */
    public Set<String> columns(Scope scope) {
        Set<String> columns = new LinkedHashSet<>();
        linear.forEach(term -> add(term.product(), columns));
        smooths.forEach(smooth -> columns.addAll(smooth.columns()));
        offsets.forEach(offset -> columns.addAll(offset.columns()));
        for (Grouping grouping : scope == Scope.GROUPS ? groupings : List.<Grouping>of()) {
            grouping.curves().forEach(curve -> columns.addAll(curve.term().columns()));
            grouping.parts().forEach(part -> columns.addAll(part.columns()));
            grouping.effects().forEach(effects -> effects.products().forEach(product -> add(product, columns)));
        }
        return columns;
    }

    private static void add(Product product, Set<String> columns) {
        product.variables().forEach(variable -> columns.addAll(variable.columns()));
    }

    /** The sum of the offsets in each row, or null if there are none. */
    public double @Nullable [] offsets(Frame frame) {
        double[] sum = null;
        for (FrozenVariable offset : offsets) {
            double[] values = offset.numbers(frame, 0);
            sum = sum == null ? values : Vectors.along(sum, 1, values);
        }
        return sum;
    }

    /** The columns that it reads and in which a row must have a value: all but those that are only part of a curve. */
    private Set<String> requiredColumns() {
        List<PenalizedTerm> others = smooths.stream()
                .filter(term -> !(term instanceof FunctionalTerm))
                .toList();
        return new FrozenTerms(linear, others, groupings, eliminated, offsets).columns(Scope.GROUPS);
    }

    /** These terms with other groups, given for each grouping. */
    public FrozenTerms withLevels(List<Levels> levels) {
        List<Grouping> regrouped = new ArrayList<>();
        for (Grouping one : groupings) {
            regrouped.add(
                    new Grouping(one.label(), one.parts(), levels.get(regrouped.size()), one.effects(), one.curves()));
        }
        return new FrozenTerms(linear, smooths, regrouped, eliminated, offsets);
    }

    public FrozenTerms eliminating(List<Integer> chain) {
        return new FrozenTerms(linear, smooths, groupings, List.copyOf(chain), offsets);
    }

    public boolean hasGroupEffects() {
        return groupings.stream().anyMatch(grouping -> grouping.blockSize() > 0);
    }

    /** The columns in which a row may lack a value, as those of a curve in lf() may. */
    Set<String> optionalColumns() {
        Set<String> optional = new HashSet<>(columns(Scope.GROUPS));
        optional.removeAll(requiredColumns());
        return optional;
    }
}
