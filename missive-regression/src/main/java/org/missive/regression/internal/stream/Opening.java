package org.missive.regression.internal.stream;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.Coordinates;
import org.missive.core.internal.node.Range;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.graph.RowTotals;
import org.missive.regression.internal.model.Model;
import org.missive.regression.internal.model.Part;
import org.missive.regression.internal.posterior.Account;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.Objective;
import org.missive.regression.internal.posterior.StreamRecord;
import org.missive.regression.internal.variable.Moments;

/** Turns a fit into a stream that goes on from it. */
final class Opening {
    private static final double STEP = 1e-2;

    private Opening() {}

    /**
     * Opens a fit.
     *
     * @param given the rows that it was fitted to, if they are at hand
     */
    static Snapshot of(Fitted fitted, @Nullable Frame given) {
        Model model = fitted.model();
        boolean noisy = model.parts().size() == 2
                && model.parts().get(0).part().role() == Part.Role.NOISY_RESPONSE
                && model.parts().get(0).part().serialOrder() == 0
                && fitted.missing().isEmpty();
        if (model.isJoint() && !noisy) {
            throw new BadInputException(
                    "the model " + Words.quoted(model.formula()),
                    "rows can be added only to one response with independent, complete rows, and scores=\"fixed\" in any lf(); fit all the rows at once");
        }
        Account account = fitted.account();
        if (account.objective().isEstimate() || account.objective() == Objective.NONE) {
            throw new BadInputException(
                    "the model " + Words.quoted(model.formula()),
                    "it was fitted by " + account.method()
                            + ", which needs all the rows at once; fit it by the default method, with a prior in place of any term's penalty");
        }
        StreamRecord stream = fitted.stream();
        Ledger start = Ledger.empty(fitted);
        Component central = central(fitted);
        Coordinates coordinates = fitted.nodes().coordinates();
        coordinates.pin(start.beliefs(), coordinates.read(central.beliefs().copy()));
        RowTotals totals = central.totals();
        Rule rule = Objects.requireNonNullElse(account.rule(), Rule.EP);
        if (stream != null) {
            Summed rows = new Summed(
                    totals.sums(),
                    stream.weight(),
                    totals.logWeights(),
                    stream.familyMessages(),
                    stream.shapeProfile());
            return new Snapshot(
                    start.with(rows).climbed(),
                    new Snapshot.Books(
                            rule,
                            stream.integrated(),
                            account.seed(),
                            account.rowsUsed(),
                            account.rowsDropped(),
                            stream.notes(),
                            stream.tally(),
                            stream.mark()));
        }
        Snapshot.Books books = new Snapshot.Books(
                rule,
                account.objective() == Objective.EVIDENCE,
                account.seed(),
                account.rowsUsed(),
                account.rowsDropped(),
                account.warnings(),
                StreamRecord.Tally.NONE,
                StreamRecord.Mark.START);
        Summed rows = new Summed(totals.sums(), (double) totals.rows(), totals.logWeights(), familyMessages(fitted));
        if (given != null && start.hasShape()) {
            Summed again = new Snapshot(start, books)
                    .plus(given, Double.POSITIVE_INFINITY, Workers.SERIAL)
                    .ledger()
                    .rows();
            rows = new Summed(rows.sums(), rows.weight(), 0, again.family(), again.profile());
        }
        Ledger ledger = start.with(rows).climbed();
        if (!model.isJoint() && model.response().likelihood().isGaussian()) {
            return new Snapshot(ledger, books);
        }
        // One component's messages leave out part of the evidence, which the fit's own figure supplies.
        double lack = account.logEvidence()
                - new Snapshot(ledger, books).fitted().account().logEvidence();
        return new Snapshot(Double.isFinite(lack) ? ledger.with(ledger.rows().raised(lack)) : ledger, books);
    }

    /** The component whose hyperparameters are nearest to the middle of all. */
    private static Component central(Fitted fitted) {
        List<Component> components = fitted.posterior().components();
        Coordinates coordinates = fitted.nodes().coordinates();
        List<double[]> places = components.stream()
                .map(one -> coordinates.read(one.beliefs().copy()))
                .toList();
        double[] distances = new double[places.size()];
        for (int j = 0; j < coordinates.dimension(); j++) {
            int axis = j;
            double[] along = places.stream().mapToDouble(place -> place[axis]).toArray();
            Moments moments = Moments.of(along);
            double[] scores = Moments.standardize(along, moments.mean(), moments.scale());
            Arrays.setAll(distances, k -> distances[k] + scores[k] * scores[k]);
        }
        return components.get(IntStream.range(0, distances.length)
                .boxed()
                .min(Comparator.comparingDouble(k -> distances[k]))
                .orElseThrow());
    }

    /** A batch fit keeps no message to its family's parameters, so each is its posterior over its prior. */
    private static double[] familyMessages(Fitted fitted) {
        Nodes nodes = fitted.nodes();
        double[] messages = new double[2 * nodes.scalars().size()];
        List<double[]> points = messages.length == 0
                ? List.of()
                : fitted.posterior().hyperparameters().sample(new Randomness(1));
        for (int at = 0; at < messages.length; at += 2) {
            Nodes.FamilyParameter parameter = nodes.family().get(at / 2);
            Range range = nodes.scalars().get(at / 2).range();
            Moments moments = Moments.of(points.stream()
                    .mapToDouble(point -> nodes.coordinates().part(parameter.node(), point)[0])
                    .toArray());
            DoubleUnaryOperator density =
                    fitted.priors().of(parameter.name()).logDensity(parameter.unit(), range.lower());
            double[] prior = DoubleStream.of(-STEP, 0, STEP)
                    .map(gap -> density.applyAsDouble(range.value(moments.mean() + gap))
                            + range.logJacobian(moments.mean() + gap))
                    .toArray();
            double bend = (2 * prior[1] - prior[0] - prior[2]) / (STEP * STEP);
            messages[at + 1] = Math.max(1 / (moments.sd() * moments.sd()) - bend, 0);
            messages[at] = messages[at + 1] * moments.mean() - (prior[2] - prior[0]) / (2 * STEP);
        }
        return messages;
    }
}
