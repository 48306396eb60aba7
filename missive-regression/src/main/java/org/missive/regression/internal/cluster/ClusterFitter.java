package org.missive.regression.internal.cluster;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.BlockPattern;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.Link;
import org.missive.regression.internal.fit.Fitter;
import org.missive.regression.internal.fit.Outline;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.stream.Growth;
import org.missive.regression.internal.stream.Snapshot;
import org.missive.regression.internal.term.FunctionalTerm;
import org.missive.regression.internal.term.Grouping;
import org.missive.regression.internal.training.Rate;
import org.missive.regression.internal.training.Separation;
import org.missive.regression.internal.training.Settings;
import org.missive.regression.internal.training.Training;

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
    private @Nullable Census census;

    private ClusterFitter(ClusterTable table) {
        this.table = table;
    }

    /** Parses a formula, and refuses one whose rows do not add. As in a stream, lf() has fixed scores. */
    public static Formula formula(String text, Likelihood likelihood) {
        List<Equation> equations = Equation.parseAll(FunctionalTerm.withFixedScores(text));
        if (equations.size() > 1
                || !equations.get(0).isPlain()
                || FunctionalTerm.asksLatent(equations.get(0).written().right())
                || likelihood.isClassifier()) {
            throw new BadInputException(
                    "the model " + Words.quoted(text),
                    "a cluster adds up the independent, complete rows of one response; fit several formulas, ar(), mi(),"
                            + " latent scores or the hinge family on one machine");
        }
        return equations.get(0).written();
    }

    /** Fits a formula. The method must be the default or mean field. */
    public static Fitted fit(ClusterTable table, Formula formula, Settings settings) {
        if (table.count() < 2) {
            throw new BadInputException(
                    "the data",
                    "it has " + Words.count(table.count(), "usable row") + " and a fit needs 2 or more; add rows,"
                            + " or fill in missing values");
        }
        ClusterFitter fitter = new ClusterFitter(table);
        return Fitter.fit(formula, table.count(), decided -> fitter.fit(decided, settings));
    }

    private Fitted fit(Formula formula, Settings settings) {
        Outline outline = new Outline(table, table.schema(), formula, settings, this::labels);
        table.releaseRanks();
        Model model = outline.model();
        Model root = Shard.withoutGroups(model);
        Training.Whole whole = whole(root);
        Grouping dealt = dealtBy(model, outline.isCrossed());
        Cluster<RowBlock> blocks = dealt == null ? table.blocks() : table.byGroups(dealt);
        try {
            if (dealt != null
                    && !outline.isCrossed()
                    && Shard.suits(model)
                    && model.layout().transform().localSize() <= LARGEST_ROOT) {
                BlockPattern dense =
                        BlockPattern.dense(root.layout().transform().localSize());
                return outline.run(
                        root,
                        dense,
                        whole,
                        table.dropped(),
                        nodes -> new ShardedRows(blocks, table.count(), root, nodes, outline.rule()));
            }
            ClusterRows rows = new ClusterRows(blocks, model, table.count());
            return outline.run(
                    model,
                    rows.pattern(outline.isCrossed()),
                    whole,
                    table.dropped(),
                    nodes -> rows.likelihood(nodes, outline.rule()));
        } finally {
            if (dealt != null) {
                blocks.release();
            }
        }
    }

    private List<Column.Labels> labels(List<Grouping> groupings) {
        census = Census.of(table.blocks(), groupings);
        return census.labels();
    }

    /** The grouping whose groups should each be brought to one machine, if any. */
    private @Nullable Grouping dealtBy(Model model, boolean innermost) {
        List<Integer> eliminated = model.predictor().eliminated();
        if (eliminated.isEmpty() || census == null) {
            return null;
        }
        List<Grouping> groupings = model.predictor().groupings();
        int key = eliminated.get(innermost ? 0 : eliminated.size() - 1);
        // Rows that are not Gaussian make many passes in any case, and only where they are whole can groups be
        // integrated.
        boolean worthwhile = groupings.get(eliminated.get(0)).levels().size() >= MANY_GROUPS
                || (!innermost && !model.response().likelihood().isGaussian());
        return worthwhile && census.largest(key) <= LARGEST_GROUP ? groupings.get(key) : null;
    }

    private Training.Whole whole(Model root) {
        Cluster.Shared<Travelling<Model>> shared = table.blocks().share(Travelling.of(root));
        double logRate = Double.NaN;
        if (root.response().likelihood().link() == Link.LOG) {
            logRate = table.summarize(frame -> rate(shared.get().open(), frame), Rate::plus)
                    .log();
        }
        return new Training.Whole(
                table.count(),
                logRate,
                coefficients -> table.summarize(
                        frame -> {
                            Model model = shared.get().open();
                            return Separation.of(
                                    model,
                                    model.layout().strips(frame, List.of()),
                                    responses(model, frame),
                                    coefficients);
                        },
                        Separation::plus));
    }

    private static Rate rate(Model model, Frame frame) {
        return Rate.of(responses(model, frame));
    }

    private static Responses responses(Model model, Frame frame) {
        return model.response().read(frame, model.predictor().offsets(frame));
    }

    /** The stream of a fit with the cluster's rows as its next batch. */
    public static Fitted update(Fitted fitted, ClusterTable table, double halfLife) {
        Snapshot before = Snapshot.of(fitted);
        if (table.count() == 0) {
            return before.dropping(table.dropped()).fitted();
        }
        ClusterFitter fitter = new ClusterFitter(table);
        List<Grouping> groupings = fitted.model().predictor().groupings();
        Model model =
                groupings.isEmpty() ? fitted.model() : Growth.withGroups(fitted.model(), fitter.labels(groupings));
        Grouping dealt = fitter.dealtBy(model, true);
        ClusterRows rows =
                new ClusterRows(dealt == null ? table.blocks() : table.byGroups(dealt), model, table.count());
        return before.plus(rows, table.count(), rows.beyond(), halfLife, Workers.SERIAL)
                .dropping(table.dropped())
                .fitted();
    }
}
