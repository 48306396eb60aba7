package org.missive.regression.internal.fit;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Frame;
import org.missive.data.internal.Schema;
import org.missive.data.internal.cell.Lookalikes;
import org.missive.regression.Rule;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.graph.Graphs;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.inference.Conclusion;
import org.missive.regression.internal.inference.Estimate;
import org.missive.regression.internal.inference.Pairings;
import org.missive.regression.internal.inference.Problem;
import org.missive.regression.internal.inference.RemoteRows;
import org.missive.regression.internal.inference.TermMethods;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Predictor;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.LinearTerm;
import org.missive.regression.internal.term.TermContext;
import org.missive.regression.internal.training.GroupedRows;
import org.missive.regression.internal.training.Nesting;
import org.missive.regression.internal.training.PriorResolver;
import org.missive.regression.internal.training.Settings;
import org.missive.regression.internal.training.Training;
import org.missive.regression.internal.variable.Levels;
import org.missive.regression.internal.variable.TrainingRows;
import org.missive.regression.internal.variable.Variable;

/** A formula frozen on rows that lie elsewhere, and the steps of a fit that do not depend on where they are. */
public final class Outline {
    private final Settings settings;
    private final Model model;
    private final boolean crossed;
    private final List<String> warnings = new ArrayList<>();

    /**
     * Freezes a formula.
     *
     * @param census gives each grouping's labels in rows that show every group and every crossing of two groupings
     */
    public Outline(
            TrainingRows rows,
            Schema schema,
            Formula formula,
            Settings settings,
            Function<List<Grouping>, List<Column.Labels>> census) {
        this.settings = settings;
        Formula.Parts parts = formula.expand(available(schema.names(), settings.weights()));
        TermContext context = new TermContext(rows, Set.of(), settings.method(), warnings::add);
        List<Grouping> bare = GroupedRows.withoutGroups(parts.groups(), context);
        List<Column.Labels> labels = bare.isEmpty() ? List.of() : census.apply(bare);
        Nesting nesting = GroupedRows.nesting(bare, labels);
        List<Grouping> groupings = IntStream.range(0, bare.size())
                .mapToObj(g -> GroupedRows.withGroups(
                        bare.get(g), labels.get(g).select(Objects.requireNonNull(nesting.order()))))
                .toList();
        Training.noteFewGroups(groupings, warnings::add);
        Predictor predictor = Training.freeze(parts, rows, groupings, nesting.chain(), settings, warnings::add);
        Response response =
                Response.freeze(formula.response(), settings.likelihood(), settings.weights(), rows, predictor);
        model = new Model(formula.text(), response, predictor, schema);
        crossed = nesting.isCrossed();
        noteLookalikes(predictor);
    }

    private void noteLookalikes(Predictor predictor) {
        Map<String, Levels> factors = new LinkedHashMap<>();
        for (LinearTerm term : predictor.linear()) {
            term.product().variables().stream()
                    .filter(Variable::isFactor)
                    .forEach(factor -> factors.put(factor.label(), Objects.requireNonNull(factor.levels())));
        }
        predictor.groupings().forEach(grouping -> factors.put(grouping.label(), grouping.levels()));
        factors.forEach((name, levels) -> {
            if (model.schema().types().get(name) == ColumnType.TEXT) {
                Optional.ofNullable(Lookalikes.warning(name, levels.labels())).ifPresent(warnings::add);
            }
        });
    }

    /** Those of a table's columns that a formula and its weights read. */
    public static Set<String> columns(String source, List<String> names, Formula formula, @Nullable String weights) {
        Map<String, Column> empty = new LinkedHashMap<>();
        names.forEach(name -> empty.put(name, new Column.Numbers(new double[0])));
        return Training.columns(
                new Frame(source, empty, 0, row -> ""), formula, formula.expand(available(names, weights)), weights);
    }

    private static List<String> available(Collection<String> names, @Nullable String weights) {
        return names.stream().filter(name -> !name.equals(weights)).toList();
    }

    public Model model() {
        return model;
    }

    /** Whether two of the eliminated groupings are crossed. */
    public boolean isCrossed() {
        return crossed;
    }

    /** The rule for the rows. */
    public Rule rule() {
        return Pairings.choose(settings, Pairings.inference(settings).rules());
    }

    /**
     * Runs the method.
     *
     * @param here the model, or as much of it as is not eliminated elsewhere
     */
    public Fitted run(
            Model here,
            BlockPattern pattern,
            Training.Whole whole,
            long dropped,
            Function<Nodes, RemoteRows> likelihood) {
        if (dropped > 0) {
            warnings.add(0, "dropped " + Words.count(dropped, "row") + " with a missing value or a weight of zero");
        }
        Frame none = new Frame("", Map.of(), 0, row -> "");
        Training training =
                new Training(here, none, null, new Design(0, List.of(), pattern), Responses.of(), dropped, whole);
        PriorResolver resolver = new PriorResolver(here, List.of(training), settings.priors());
        Nodes nodes = resolver.nodes();
        TermMethods.checkSummable(nodes);
        TermMethods.check(nodes, settings);
        RemoteRows rows = likelihood.apply(nodes);
        State start = new State();
        ModelPriors priors = resolver.resolve(rows.precision(start), warnings::add);
        FactorGraph graph = withoutEmptyPenalties(Graphs.of(nodes, priors, rows));
        Problem problem = new Problem(training, nodes, priors, rule(), rows, graph, start);
        Estimate estimate = TermMethods.run(Pairings.inference(settings), problem, settings, warnings::add);
        return rows.complete(Conclusion.of(estimate, settings, warnings), model);
    }

    /** The penalty of groups that are eliminated elsewhere has no coefficients here, and would misjudge its curvature. */
    private static FactorGraph withoutEmptyPenalties(FactorGraph graph) {
        return new FactorGraph(
                graph.fragments().stream()
                        .filter(fragment ->
                                !(fragment instanceof GaussianPenalty penalty && penalty.starts().length == 0))
                        .toList(),
                graph.hyperparameters());
    }
}
