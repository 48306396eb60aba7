package org.missive.regression.internal.cluster;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.likelihood.AutoregressiveLikelihood;
import org.missive.core.internal.likelihood.IncompleteRows;
import org.missive.core.internal.likelihood.LatentScores;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.ColumnType;
import org.missive.data.internal.Frame;
import org.missive.data.internal.cell.Lookalikes;
import org.missive.regression.Family;
import org.missive.regression.internal.compatibility.Compatibility;
import org.missive.regression.internal.compile.ModelCompiler;
import org.missive.regression.internal.family.FamilyAndLink;
import org.missive.regression.internal.fit.Fitter;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.stream.PatternGrowth;
import org.missive.regression.internal.stream.Snapshot;
import org.missive.regression.internal.term.FunctionalTerm;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.term.LinearTerm;
import org.missive.regression.internal.training.FitSettings;
import org.missive.regression.internal.training.ModelFormula;
import org.missive.regression.internal.training.ModelFreezer;
import org.missive.regression.internal.training.Nesting;
import org.missive.regression.internal.training.ResponseTotals;
import org.missive.regression.internal.training.RowSource;
import org.missive.regression.internal.training.UsableRows;
import org.missive.regression.internal.variable.FrozenVariable;
import org.missive.regression.internal.variable.Levels;

/** Fits a model to a cluster's rows, or adds those rows to a fit. */
@SuppressWarnings("serial") // its lambdas travel only between the machines of one fit
public final class ClusterFitter {
    /** The sums of fewer groups than this weigh less than the extra passes that would keep them on the cluster. */
    private static final int MANY_GROUPS = 1000;

    /** The most rows of one group that one machine is asked to hold. */
    private static final int LARGEST_GROUP = 1 << 21;

    /** The Schur complement of a larger root is itself too much to send in every pass. */
    private static final int LARGEST_ROOT = 500;

    private final ClusterTable table;

    /** Which of the eliminated groupings decides where a row goes. */
    private enum Dealing {
        INNERMOST,
        OUTERMOST
    }

    private ClusterFitter(ClusterTable table) {
        this.table = table;
    }

    /** Parses formulas. As in a stream, lf() has fixed scores. */
    public static List<Equation> equations(String text) {
        return Equation.parseAll(FunctionalTerm.withFixedScores(text));
    }

    /** Reads formulas against the names of a table's columns. */
    public static ModelFormula formula(
            String source,
            Collection<String> names,
            List<Equation> equations,
            List<FamilyAndLink> likelihoods,
            @Nullable String weights) {
        Map<String, Column> empty = new LinkedHashMap<>();
        names.forEach(name -> empty.put(name, new Column.Numbers(new double[0])));
        ModelFormula formula = ModelFormula.of(
                new Frame(source, empty, 0, row -> ""),
                equations,
                likelihoods,
                weights,
                column -> FamilyAndLink.of(Family.GAUSSIAN, null));
        // These are known before any term is frozen, and could not be frozen on a cluster.
        List<Traits> early = new ArrayList<>();
        if (!formula.inferred().isEmpty()) {
            early.add(IncompleteRows.TRAITS);
        }
        if (likelihoods.stream().anyMatch(FamilyAndLink::isClassifier)) {
            early.add(RowLikelihood.LOSS);
        }
        if (equations.stream().anyMatch(equation -> equation.serial() != null)) {
            early.add(AutoregressiveLikelihood.TRAITS);
        }
        if (equations.stream()
                .anyMatch(equation -> FunctionalTerm.asksLatent(equation.plain().right()))) {
            early.add(LatentScores.TRAITS);
        }
        requireAdditive(new Compatibility(early, List.of()), formula.text());
        return formula;
    }

    private static void requireAdditive(Compatibility model, String formula) {
        model.require(
                Capability.ADDITIVE,
                "the model " + Words.quoted(formula),
                "a cluster adds up the sums of its rows, so fit this model on one machine");
    }

    /** Fits formulas. The method must be the default or mean field. */
    public static Fitted fit(
            ClusterTable table, List<Equation> equations, List<FamilyAndLink> likelihoods, FitSettings settings) {
        UsableRows.requireTwo("the data", table.count(), "add rows, or fill in missing values");
        ClusterFitter fitter = new ClusterFitter(table);
        return Fitter.fit(
                equations,
                table.count(),
                decided -> fitter.fit(
                        formula("the data", table.schema().names(), decided, likelihoods, settings.weights()),
                        settings));
    }

    private Fitted fit(ModelFormula formula, FitSettings settings) {
        List<String> warnings = new ArrayList<>();
        if (table.dropped() > 0) {
            warnings.add(
                    "dropped " + Words.count(table.dropped(), "row") + " with a missing value or a weight of zero");
        }
        ModelFreezer.Frozen frozen = new ModelFreezer(settings, warnings::add).freeze(formula, table.schema(), table);
        table.releaseRanks();
        RegressionModel model = frozen.model();
        noteLookalikes(model, warnings);
        Nesting.Kind kind = frozen.nesting().kind();
        Grouping dealt = dealtBy(model, kind == Nesting.Kind.CROSSED ? Dealing.INNERMOST : Dealing.OUTERMOST);
        Cluster<RowBlock> blocks = dealt == null ? table.blocks() : table.byGroups(dealt);
        try {
            boolean sharded = dealt != null
                    && kind == Nesting.Kind.NESTED
                    && Shard.suits(model)
                    && model.layout().transform().localSize() <= LARGEST_ROOT;
            return sharded
                    ? fitSharded(blocks, model, settings, warnings)
                    : fitGathered(new ClusterRows(blocks, model), kind, settings, warnings);
        } finally {
            if (dealt != null) {
                blocks.release();
            }
        }
    }

    /** Fits a model whose groups are eliminated where their rows are. */
    private Fitted fitSharded(
            Cluster<RowBlock> blocks, RegressionModel model, FitSettings settings, List<String> warnings) {
        RegressionModel root = Shard.withoutGroups(model);
        List<ResponseTotals> totals = new ArrayList<>();
        ModelCompiler compiler = compiler(
                new ClusterSource(
                        table,
                        root,
                        root,
                        BlockPattern.dense(root.layout().transform().localSize()),
                        () -> totals),
                settings,
                warnings);
        ShardedRows rows = new ShardedRows(
                blocks,
                table.count(),
                root,
                compiler.likelihoods().nodes(),
                compiler.likelihoods().rule());
        totals.add(rows.totals());
        return rows.complete(compiler.conclude(compiler.run(compiler.compile(List.of(rows)))), model);
    }

    /** Fits a model all of whose sums come to the driver. */
    private Fitted fitGathered(ClusterRows rows, Nesting.Kind kind, FitSettings settings, List<String> warnings) {
        RegressionModel model = rows.model();
        ModelCompiler compiler = compiler(
                new ClusterSource(
                        table,
                        model,
                        Shard.withoutGroups(model),
                        rows.ties().pattern(model.layout(), kind),
                        rows::totals),
                settings,
                warnings);
        return compiler.conclude(compiler.run(compiler.compile(model.responses().stream()
                .map(response -> rows.fragment(response, compiler.likelihoods()))
                .toList())));
    }

    private static ModelCompiler compiler(RowSource source, FitSettings settings, List<String> warnings) {
        ModelCompiler compiler = new ModelCompiler(source, Set.of(), settings, warnings);
        requireAdditive(compiler.compatibility(), source.model().formula());
        return compiler;
    }

    private static void noteLookalikes(RegressionModel model, List<String> warnings) {
        Map<String, Levels> factors = new LinkedHashMap<>();
        for (LinearTerm term : model.terms().linear()) {
            term.product().variables().stream()
                    .filter(FrozenVariable::isFactor)
                    .forEach(factor -> factors.put(factor.label(), Objects.requireNonNull(factor.levels())));
        }
        model.terms().groupings().forEach(grouping -> factors.put(grouping.label(), grouping.levels()));
        factors.forEach((name, levels) -> {
            if (model.schema().types().get(name) == ColumnType.TEXT) {
                Optional.ofNullable(Lookalikes.warning(name, levels.labels())).ifPresent(warnings::add);
            }
        });
    }

    /** The grouping whose groups should each be brought to one machine, if any. */
    private @Nullable Grouping dealtBy(RegressionModel model, Dealing dealing) {
        boolean innermost = dealing == Dealing.INNERMOST;
        List<Integer> eliminated = model.terms().eliminated();
        if (eliminated.isEmpty()) {
            return null;
        }
        List<Grouping> groupings = model.terms().groupings();
        int key = eliminated.get(innermost ? 0 : eliminated.size() - 1);
        // Rows that are not Gaussian make many passes in any case, and only where they are whole can groups be
        // integrated.
        boolean worthwhile = groupings.get(eliminated.get(0)).levels().size() >= MANY_GROUPS
                || (!innermost && Shard.suits(model) && !model.isConjugate());
        return worthwhile && table.largestGroup(key) <= LARGEST_GROUP ? groupings.get(key) : null;
    }

    /** The stream of a fit with the cluster's rows as its next batch. */
    public static Fitted update(Fitted fitted, ClusterTable table, double halfLife) {
        Snapshot before = Snapshot.of(fitted);
        if (table.count() == 0) {
            return before.dropping(table.dropped()).fitted();
        }
        ClusterFitter fitter = new ClusterFitter(table);
        List<Grouping> groupings = fitted.model().terms().groupings();
        RegressionModel model = groupings.isEmpty()
                ? fitted.model()
                : PatternGrowth.withGroups(fitted.model(), table.labels(groupings));
        Grouping dealt = fitter.dealtBy(model, Dealing.INNERMOST);
        ClusterRows rows = new ClusterRows(dealt == null ? table.blocks() : table.byGroups(dealt), model);
        return before.plus(rows, table.count(), rows.beyond(), halfLife, Workers.SERIAL)
                .dropping(table.dropped())
                .fitted();
    }
}
