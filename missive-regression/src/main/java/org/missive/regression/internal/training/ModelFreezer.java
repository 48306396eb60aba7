package org.missive.regression.internal.training;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Column;
import org.missive.data.internal.Schema;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.model.FrozenTerms;
import org.missive.regression.internal.model.LinearPredictor;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.model.ResponseColumns;
import org.missive.regression.internal.term.Effects;
import org.missive.regression.internal.term.GroupCurve;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.LinearTerm;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.regression.internal.term.PenalizedTerms;
import org.missive.regression.internal.term.TermContext;
import org.missive.regression.internal.variable.Freezer;
import org.missive.regression.internal.variable.FrozenVariable;
import org.missive.regression.internal.variable.Levels;
import org.missive.regression.internal.variable.TrainingRows;

/** Freezes a model's formulas on its rows, wherever those are. */
public final class ModelFreezer {
    /** Ties between wide blocks are slow to look up, so with curves an outer grouping stays in the root for longer. */
    private static final int WORTH_ELIMINATING_WITH_CURVES = 1000;

    private final FitSettings settings;
    private final Consumer<String> notes;

    /** The usable rows, as the freezer asks about them. */
    public interface Rows {
        TrainingRows all();

        /** Those that have a value in each of some columns. */
        TrainingRows having(Set<String> columns);

        /** Each grouping's labels, in rows that show every group and every crossing of two groupings. */
        List<Column.Labels> labels(List<Grouping> groupings);
    }

    /**
     * A frozen model.
     *
     * @param nesting how the rows that gave the labels are ordered
     * @param groups for each grouping, the group of each of those rows, in that order
     */
    public record Frozen(RegressionModel model, Nesting nesting, List<int[]> groups) {}

    public ModelFreezer(FitSettings settings, Consumer<String> notes) {
        this.settings = settings;
        this.notes = notes;
    }

    public Frozen freeze(ModelFormula formula, Schema schema, Rows rows) {
        List<Grouping> bare = bareGroupings(formula, rows.all());
        List<Response.Definition> responses = formula.responses().stream()
                .map(response -> freeze(response, bare, rowsOf(response, formula, rows)))
                .toList();
        List<Column.Labels> labels = bare.isEmpty() ? List.of() : rows.labels(bare);
        Nesting nesting = nesting(responses, labels);
        int[] order = nesting.order();
        List<Levels> levels = new ArrayList<>();
        List<int[]> groups = new ArrayList<>();
        for (Column.Labels own : labels) {
            // Groups are numbered by their first row, which makes the eliminated blocks follow the rows.
            Column.Labels sorted = (order == null ? own : own.select(order)).renumbered();
            levels.add(levels(bare.get(levels.size()).label(), sorted));
            groups.add(sorted.codes());
        }
        List<Response.Definition> placed = responses.stream()
                .map(response ->
                        response.withTerms(terms -> terms.withLevels(levels).eliminating(nesting.chain())))
                .toList();
        return new Frozen(new RegressionModel(formula.text(), schema, placed), nesting, groups);
    }

    private TrainingRows rowsOf(ResponseFormula response, ModelFormula formula, Rows rows) {
        // Every contest votes on every row, so its terms are frozen on all of them.
        if (formula.responses().size() == 1 || response.role() != Response.Role.RESPONSE) {
            return rows.all();
        }
        TrainingRows own = rows.having(response.required());
        UsableRows.requireTwo(
                response.equation().written().text(), own.count(), "fill in its columns, or leave them out");
        long answered = own.count() == rows.all().count()
                ? own.count()
                : rows.having(new LinkedHashSet<>(response.left().columns())).count();
        if (answered > own.count()) {
            List<String> gaps = response.required().stream()
                    .filter(name -> !response.left().columns().contains(name)
                            && rows.having(Set.of(name)).count() < rows.all().count())
                    .toList();
            notes.accept(response.name() + ": left out " + Words.count(answered - own.count(), "row")
                    + " with a missing value in " + Words.list(gaps));
        }
        return own;
    }

    /** The groupings of all formulas, with no effects and no groups. */
    private static List<Grouping> bareGroupings(ModelFormula formula, TrainingRows rows) {
        Map<String, Grouping> byLabel = new LinkedHashMap<>();
        formula.responses().stream()
                .flatMap(ResponseFormula::groups)
                .forEach(term -> byLabel.computeIfAbsent(
                        label(term),
                        label -> new Grouping(
                                label,
                                term.grouping().stream()
                                        .map(new Freezer(rows, label)::freeze)
                                        .toList(),
                                new Levels(List.of()),
                                List.of(),
                                List.of())));
        return List.copyOf(byLabel.values());
    }

    private static String label(Formula.Group term) {
        return term.grouping().stream().map(Expression::text).collect(Collectors.joining(":"));
    }

    private Response.Definition freeze(ResponseFormula response, List<Grouping> bare, TrainingRows rows) {
        List<LinearPredictor.Definition> predictors = response.predictors().stream()
                .map(predictor -> freeze(predictor, bare, rows))
                .toList();
        ResponseColumns columns = response.classes().isEmpty()
                ? ResponseColumns.freeze(
                        response.left(),
                        response.likelihood(),
                        settings.weights(),
                        rows,
                        predictors.get(0).terms())
                : ResponseColumns.ofClasses(
                        response.left(), response.likelihood(), settings.weights(), rows, response.classes());
        return new Response.Definition(
                response.name(), response.role(), columns, response.equation().serialOrder(), predictors);
    }

    private LinearPredictor.Definition freeze(
            ResponseFormula.Predictor predictor, List<Grouping> bare, TrainingRows rows) {
        TermContext context = new TermContext(rows, Set.of(), settings.method(), notes);
        Map<String, String> shared = predictor.equation().shares();
        List<Grouping> groupings = new ArrayList<>();
        List<List<String>> shares = new ArrayList<>();
        for (Grouping grouping : bare) {
            List<Effects> effects = new ArrayList<>();
            List<String> names = new ArrayList<>();
            List<GroupCurve> curves = new ArrayList<>();
            for (Formula.Group term : predictor.terms().groups()) {
                if (label(term).equals(grouping.label())) {
                    Effects frozen = Effects.freeze(term, rows);
                    if (frozen.size() > 0) {
                        effects.add(frozen);
                        names.add(shared.getOrDefault(term.text(), ""));
                    }
                    term.curves().forEach(call -> curves.add(GroupCurve.freeze(call, context)));
                }
            }
            groupings.add(new Grouping(grouping.label(), grouping.parts(), grouping.levels(), effects, curves));
            shares.add(names);
        }
        String text = predictor.equation().written().text();
        FrozenTerms terms = freeze(predictor.terms(), rows, groupings);
        if (terms.linear().isEmpty()
                && terms.smooths().isEmpty()
                && groupings.stream().allMatch(grouping -> grouping.blockSize() == 0)) {
            throw new BadInputException(
                    text,
                    "it has no terms; write "
                            + predictor.equation().written().response().text() + " ~ 1 for a constant alone");
        }
        return new LinearPredictor.Definition(text, predictor.parameter(), terms, shares);
    }

    private FrozenTerms freeze(Formula.Parts parts, TrainingRows rows, List<Grouping> groupings) {
        List<LinearTerm> linear = LinearTerm.freeze(parts.linear(), rows);
        Set<String> labels = linear.stream().map(term -> term.product().label()).collect(Collectors.toSet());
        List<List<String>> smoothNotes = new ArrayList<>();
        parts.smooths().forEach(smooth -> smoothNotes.add(new ArrayList<>()));
        List<PenalizedTerm> smooths = settings.workers()
                .map(
                        smoothNotes.size(),
                        t -> PenalizedTerms.freeze(
                                parts.smooths().get(t),
                                new TermContext(rows, labels, settings.method(), smoothNotes.get(t)::add)));
        smoothNotes.forEach(some -> some.forEach(notes));
        List<FrozenVariable> offsets = parts.offsets().stream()
                .map(offset -> FrozenVariable.numeric(offset, rows, "offset(" + offset.text() + ")"))
                .toList();
        return new FrozenTerms(linear, smooths, groupings, List.of(), offsets);
    }

    private static Nesting nesting(List<Response.Definition> responses, List<Column.Labels> labels) {
        long[] sizes = new long[labels.size()];
        boolean curved = false;
        for (LinearPredictor.Definition predictor : responses.stream()
                .flatMap(response -> response.predictors().stream())
                .toList()) {
            for (int g = 0; g < sizes.length; g++) {
                Grouping grouping = predictor.terms().groupings().get(g);
                sizes[g] += (long) grouping.blockSize() * labels.get(g).levels().size();
                curved |= !grouping.curves().isEmpty();
            }
        }
        return new Nesting(labels, sizes, curved ? WORTH_ELIMINATING_WITH_CURVES : Nesting.WORTH_ELIMINATING);
    }

    private Levels levels(String grouping, Column.Labels sorted) {
        Levels levels = new Levels(sorted.present());
        if (levels.size() < 2) {
            throw new BadInputException("(… | " + grouping + ")", "every row is in one group; remove the term");
        }
        if (levels.size() == 2) {
            notes.accept(grouping
                    + " has only 2 groups, so their spread rests mostly on its prior; consider a fixed factor");
        }
        return levels;
    }
}
