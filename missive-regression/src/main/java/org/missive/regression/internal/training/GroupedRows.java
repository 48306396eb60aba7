package org.missive.regression.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.term.Effects;
import org.missive.regression.internal.term.GroupCurve;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.TermContext;
import org.missive.regression.internal.variable.Freezer;
import org.missive.regression.internal.variable.Levels;

/**
 * A formula's groupings, frozen, and the rows in the order that eliminating them needs.
 *
 * @param codes for each grouping, each row's group
 * @param order where each row stood before; null if none has moved
 */
public record GroupedRows(
        Frame rows, int @Nullable [] order, List<Grouping> groupings, List<Integer> eliminated, List<int[]> codes) {
    /** Ties between wide blocks are slow to look up, so with curves an outer grouping stays in the root for longer. */
    private static final int WORTH_ELIMINATING_WITH_CURVES = 1000;

    public static GroupedRows of(
            List<Formula.Group> terms, Frame frame, TermContext context, Set<String> columns, Workers workers) {
        List<Grouping> unordered = withoutGroups(terms, context);
        List<Column.Labels> labels =
                unordered.stream().map(grouping -> grouping.labels(frame)).toList();
        Nesting nesting = nesting(unordered, labels);
        int[] order = nesting.order();
        List<Grouping> groupings = new ArrayList<>();
        List<int[]> codes = new ArrayList<>();
        for (Grouping grouping : unordered) {
            Column.Labels groups = labels.get(groupings.size());
            groups = (order == null ? groups : groups.select(order)).renumbered();
            groupings.add(withGroups(grouping, groups));
            codes.add(groups.codes());
        }
        Frame rows = order == null ? frame : frame.select(columns, order, workers);
        return new GroupedRows(rows, order, groupings, nesting.chain(), codes);
    }

    /** The groupings of some terms, frozen but for their groups. */
    public static List<Grouping> withoutGroups(List<Formula.Group> terms, TermContext context) {
        Map<String, List<Formula.Group>> byLabel = new LinkedHashMap<>();
        for (Formula.Group term : terms) {
            String label = term.grouping().stream().map(Expression::text).collect(Collectors.joining(":"));
            byLabel.computeIfAbsent(label, key -> new ArrayList<>()).add(term);
        }
        List<Grouping> groupings = new ArrayList<>();
        byLabel.forEach((label, same) -> {
            List<Expression> parts = same.get(0).grouping().stream()
                    .map(new Freezer(context.rows(), label)::freeze)
                    .toList();
            List<Effects> effects = same.stream()
                    .map(term -> Effects.freeze(term, context.rows()))
                    .filter(part -> part.size() > 0)
                    .toList();
            List<GroupCurve> curves = same.stream()
                    .flatMap(term -> term.curves().stream())
                    .map(call -> GroupCurve.freeze(call, context))
                    .toList();
            groupings.add(new Grouping(label, parts, new Levels(List.of()), effects, curves));
        });
        return groupings;
    }

    /** Chooses what to eliminate, given rows that show every group and every crossing of two groupings. */
    public static Nesting nesting(List<Grouping> groupings, List<Column.Labels> labels) {
        long[] sizes = new long[groupings.size()];
        Arrays.setAll(
                sizes,
                g -> (long) groupings.get(g).blockSize()
                        * labels.get(g).levels().size());
        boolean curved =
                groupings.stream().anyMatch(grouping -> !grouping.curves().isEmpty());
        return new Nesting(labels, sizes, curved ? WORTH_ELIMINATING_WITH_CURVES : Nesting.WORTH_ELIMINATING);
    }

    /** Numbers a grouping's groups by their first row, which makes the eliminated blocks follow the rows. */
    public static Grouping withGroups(Grouping grouping, Column.Labels sorted) {
        Levels levels = new Levels(sorted.present());
        if (levels.size() < 2) {
            throw new BadInputException("(… | " + grouping.label() + ")", "every row is in one group; remove the term");
        }
        return new Grouping(grouping.label(), grouping.parts(), levels, grouping.effects(), grouping.curves());
    }
}
