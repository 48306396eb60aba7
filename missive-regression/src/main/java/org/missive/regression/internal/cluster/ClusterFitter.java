package org.missive.regression.internal.cluster;

import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Rule;
import org.missive.regression.internal.fit.Outline;
import org.missive.regression.internal.fit.Settings;
import org.missive.regression.internal.fit.Training;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.model.Likelihood;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.stream.Snapshot;

/** Fits a model to a cluster's rows by the default method, or adds those rows to a fit. */
public final class ClusterFitter {
    private ClusterFitter() {}

    /** Parses a formula, and refuses one whose rows do not add. */
    public static Formula formula(String text, Likelihood likelihood) {
        List<Equation> equations = Equation.parseAll(text);
        if (equations.size() > 1 || !equations.get(0).isPlain() || likelihood.isClassifier()) {
            throw new BadInputException(
                    "the model " + Words.quoted(text),
                    "a cluster adds up the independent, complete rows of one response; fit several formulas, ar(), mi()"
                            + " or the hinge family on one machine");
        }
        return equations.get(0).written();
    }

    /** Fits a formula, whose terms are laid out on a sample of about the given size. */
    public static Fitted fit(Cluster cluster, Formula formula, Settings settings, int sampleRows) {
        if (cluster.rows() < 2) {
            throw new BadInputException(
                    "the data",
                    "it has " + Words.count(cluster.rows(), "usable row") + " and a fit needs 2 or more; add rows,"
                            + " or fill in missing values");
        }
        return Outline.fit(Sample.of(cluster, sampleRows), formula, settings, outline -> {
            ClusterRows rows = new ClusterRows(cluster, Census.complete(cluster, outline));
            return outline.run(
                    rows.model(),
                    rows.survey().pattern(rows.model()),
                    new Training.Whole(cluster.rows(), rows.weight()),
                    cluster.dropped(),
                    nodes -> rows.fragment(nodes, Rule.EP, settings.workers()));
        });
    }

    /** The stream of a fit with the cluster's rows as its next batch. */
    public static Fitted update(Fitted fitted, Cluster cluster, double halfLife) {
        Snapshot before = Snapshot.of(fitted);
        if (cluster.rows() == 0) {
            return before.dropping(cluster.dropped()).fitted();
        }
        ClusterRows rows = new ClusterRows(cluster, Census.grown(cluster, fitted.model()));
        return before.plus(rows, cluster.rows(), rows.survey().beyond(), halfLife, Workers.SERIAL)
                .dropping(cluster.dropped())
                .fitted();
    }
}
