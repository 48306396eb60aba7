package org.missive.regression.internal.training;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.density.GaussianLocationScale;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.Strip;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Schema;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Expression;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.model.Layout;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Predictor;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.LinearTerm;
import org.missive.regression.internal.term.PenalizedTerm;
import org.missive.regression.internal.term.PenalizedTerms;
import org.missive.regression.internal.term.TermContext;
import org.missive.regression.internal.variable.TrainingRows;
import org.missive.regression.internal.variable.Variable;

/** A model frozen on a table, with that table's usable rows as a design. */
public record Training(
        Model model,
        Frame rows,
        int @Nullable [] order,
        Design design,
        Responses responses,
        long dropped,
        @Nullable Whole whole) {
    /**
     * What is known of the rows of a cluster, none of which are here.
     *
     * @param logRate as {@link Rate} has it, if the link is the logarithm
     * @param separation looks at the rows, given the root's local coefficients
     */
    public record Whole(long rows, double logRate, Function<double[], Separation> separation) {}

    public Training(Model model, Frame rows, int @Nullable [] order, Design design, Responses responses, long dropped) {
        this(model, rows, order, design, responses, dropped, null);
    }

    /** The number of rows that are fitted. */
    public long count() {
        return whole == null ? rows.rows() : whole.rows();
    }

    double logRate() {
        return whole == null ? Rate.of(responses).log() : whole.logRate();
    }

    /** Where a row of the design stands among the usable rows of the table. */
    public int position(int row) {
        return order == null ? row : order[row];
    }

    /** Freezes a formula on a table. Rows with a missing value or a weight of zero are dropped. */
    public static Training of(Frame data, Formula formula, Settings settings, Consumer<String> notes) {
        if (!Equation.of(formula).isPlain() || settings.likelihood().isClassifier()) {
            throw Model.refusal(formula.text());
        }
        List<String> available = new ArrayList<>(data.names());
        available.remove(settings.weights());
        Formula.Parts parts = formula.expand(available);
        Set<String> columns = columns(data, formula, parts, settings.weights());
        data.notes(columns).forEach(notes);
        Frame usable = usableRows(
                data, columns, columns(data, formula, parts.withoutCurves(), settings.weights()), settings, notes);
        TermContext context = new TermContext(TrainingRows.of(usable), Set.of(), settings.method(), notes);
        GroupedRows grouped = GroupedRows.of(parts.groups(), usable, context, columns, settings.workers());
        noteFewGroups(grouped.groupings(), notes);
        Frame rows = grouped.rows();
        TrainingRows sorted = TrainingRows.of(rows);
        Predictor predictor = freeze(parts, sorted, grouped.groupings(), grouped.eliminated(), settings, notes);
        double[] offsets = predictor.offsets(rows);
        Response response =
                Response.freeze(formula.response(), settings.likelihood(), settings.weights(), sorted, predictor);
        Model model = new Model(formula.text(), response, predictor, Schema.of(data, columns));
        Layout layout = model.layout();
        int rootSize = layout.transform().localSize();
        Cholesky.prepare(rootSize);
        Design design = new Design(rows.rows(), layout.strips(rows, grouped.codes()), layout.blockStarts(), rootSize);
        return new Training(
                model, rows, grouped.order(), design, response.read(rows, offsets), data.rows() - rows.rows());
    }

    public static void noteFewGroups(List<Grouping> groupings, Consumer<String> notes) {
        for (Grouping grouping : groupings) {
            if (grouping.levels().size() == 2) {
                notes.accept(grouping.label()
                        + " has only 2 groups, so their spread rests mostly on its prior; consider a fixed factor");
            }
        }
    }

    public static Predictor freeze(
            Formula.Parts parts,
            TrainingRows rows,
            List<Grouping> groupings,
            List<Integer> eliminated,
            Settings settings,
            Consumer<String> notes) {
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
        List<Variable> offsets = parts.offsets().stream()
                .map(offset -> Variable.numeric(offset, rows, "offset(" + offset.text() + ")"))
                .toList();
        if (linear.isEmpty() && smooths.isEmpty() && groupings.isEmpty()) {
            throw new BadInputException("formula", "it has no terms; write y ~ 1 for a mean alone");
        }
        return new Predictor(linear, smooths, groupings, eliminated, offsets);
    }

    /** The columns that the model reads, each checked on behalf of the term that names it. */
    public static Set<String> columns(Frame data, Formula formula, Formula.Parts parts, @Nullable String weights) {
        List<Expression> terms = new ArrayList<>(List.of(formula.response()));
        parts.linear().products().forEach(terms::addAll);
        terms.addAll(parts.smooths());
        terms.addAll(parts.offsets());
        Set<String> columns = new LinkedHashSet<>();
        terms.forEach(term -> require(term, term.text(), data, columns));
        for (Formula.Group group : parts.groups()) {
            group.effects()
                    .products()
                    .forEach(product -> product.forEach(v -> require(v, group.text(), data, columns)));
            group.curves().forEach(curve -> require(curve, group.text(), data, columns));
            group.grouping().forEach(variable -> require(variable, group.text(), data, columns));
        }
        if (weights != null) {
            require(new Expression.Name(weights), "weights", data, columns);
        }
        return columns;
    }

    private static void require(Expression expression, String term, Frame data, Set<String> columns) {
        for (String name : expression.columns()) {
            if (!name.equals("pi") || data.has(name)) {
                data.column(name, term);
                columns.add(name);
            }
        }
    }

    private static Frame usableRows(
            Frame data, Set<String> columns, Set<String> required, Settings settings, Consumer<String> notes) {
        UsableRows usable = UsableRows.of(data, columns, required, settings.weights(), settings.workers());
        Frame rows = usable.rows();
        String gaps = "";
        if (usable.incomplete() > 0) {
            gaps = Words.list(required.stream()
                    .filter(name -> data.column(name, name).anyMissing())
                    .toList());
            notes.accept("dropped " + Words.count(usable.incomplete(), "row") + " with a missing value in " + gaps);
        }
        if (usable.weightless() > 0) {
            notes.accept("dropped " + Words.count(usable.weightless(), "row") + " with a weight of zero");
        }
        if (rows.rows() < 2) {
            throw new BadInputException(
                    data.source(),
                    "it has " + Words.count(rows.rows(), "usable row") + " and a fit needs 2 or more; "
                            + (gaps.isEmpty()
                                    ? "add rows"
                                    : "values are missing in " + gaps + ", so fill or leave them out"));
        }
        return rows;
    }

    /** Gaussian rows with a predictor for their log standard deviation, whose offsets take in the precision weights. */
    public static org.missive.core.internal.likelihood.JointRows locationScale(
            Design mean, Design logSd, Responses responses, double[] offsets) {
        double[] weighted = offsets.clone();
        Arrays.setAll(weighted, row -> offsets[row] - 0.5 * Math.log(responses.weight(row)));
        return new org.missive.core.internal.likelihood.JointRows(
                new Design(mean.rows(), Strip.merged(List.of(mean.strips(), logSd.strips())), mean.pattern()),
                new Responses(responses.values(), null, null, responses.offsets()),
                List.of(weighted),
                none -> new GaussianLocationScale());
    }
}
