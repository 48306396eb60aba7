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
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.Coordinates;
import org.missive.core.internal.node.Range;
import org.missive.core.internal.util.Words;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Frame;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.graph.RowTotals;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.posterior.FitDiagnostics;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.Objective;
import org.missive.regression.internal.posterior.StreamRecord;
import org.missive.regression.internal.variable.Moments;

/** Turns a fit into a stream that goes on from it. */
final class StreamInitializer {
    private static final double STEP = 1e-2; // a difference in coordinates, short against a prior's curvature

    private StreamInitializer() {}

    /**
     * Opens a fit.
     *
     * @param given the rows that it was fitted to, if they are at hand
     */
    static Snapshot of(Fitted fitted, @Nullable Frame given) {
        RegressionModel model = fitted.model();
        requireResumable(fitted);
        FitDiagnostics account = fitted.account();
        StreamRecord stream = fitted.stream();
        StreamState start = StreamState.empty(fitted);
        Component central = central(fitted);
        Coordinates coordinates = fitted.nodes().coordinates();
        coordinates.pin(start.beliefs(), coordinates.read(central.beliefs().copy()));
        RowTotals totals = central.totals();
        Rule rule = Objects.requireNonNullElse(account.rule(), Rule.EP);
        if (stream != null) {
            AccumulatedMessages rows = new AccumulatedMessages(
                    totals, stream.weight(), stream.logJacobian(), stream.familyMessages(), stream.shapeProfile());
            return new Snapshot(
                    start.with(rows).maximized(),
                    new Snapshot.StreamMetadata(
                            rule,
                            stream.integrated(),
                            account.seed(),
                            account.rowsUsed(),
                            account.rowsDropped(),
                            stream.notes(),
                            stream.tally(),
                            stream.mark()));
        }
        Snapshot.StreamMetadata metadata = new Snapshot.StreamMetadata(
                rule,
                account.objective() == Objective.EVIDENCE,
                account.seed(),
                account.rowsUsed(),
                account.rowsDropped(),
                account.warnings(),
                StreamRecord.Tally.NONE,
                StreamRecord.Mark.START);
        AccumulatedMessages rows = new AccumulatedMessages(
                totals,
                (double) totals.rows() * model.responses().size(),
                logJacobian(model, totals),
                familyMessages(fitted),
                new double[0]);
        if (given != null && model.responses().stream().anyMatch(StreamState::hasCountShape)) {
            AccumulatedMessages again = new Snapshot(start, metadata)
                    .plus(given, Double.POSITIVE_INFINITY, Workers.SERIAL)
                    .streamState()
                    .rows();
            rows = new AccumulatedMessages(
                    rows.totals(), rows.weight(), rows.logJacobian(), again.family(), again.profile());
        }
        StreamState streamState = start.with(rows).maximized();
        if (model.isConjugate()) {
            return new Snapshot(streamState, metadata);
        }
        // One component's messages leave out part of the evidence, which the fit's own figure supplies.
        double lack = account.logEvidence()
                - new Snapshot(streamState, metadata).fitted().account().logEvidence();
        return new Snapshot(
                Double.isFinite(lack) ? streamState.with(streamState.rows().raised(lack)) : streamState, metadata);
    }

    private static void requireResumable(Fitted fitted) {
        RegressionModel model = fitted.model();
        String place = "the model " + Words.quoted(model.formula());
        fitted.compatibility().require(Capability.ADDITIVE, place, "fit all the rows at once");
        FitDiagnostics account = fitted.account();
        if (account.objective().isEstimate() || account.objective() == Objective.NONE) {
            throw new BadInputException(
                    place,
                    "it was fitted by " + account.method()
                            + ", which needs all the rows at once; fit it by the default method, with a prior in place of any term's penalty");
        }
        RowTotals totals = fitted.posterior().components().get(0).totals();
        if (totals.squares().size()
                < model.responses().stream().filter(Response::isConjugate).count()) {
            throw new BadInputException(
                    place,
                    "its file is of version 1, which did not keep each response's own sums; fit it again, and add rows to that fit");
        }
    }

    /** That of conjugate responses. For the others it is part of what the fit's own evidence supplies. */
    private static double logJacobian(RegressionModel model, RowTotals totals) {
        return -totals.squares().entrySet().stream()
                .mapToDouble(own -> own.getValue().count()
                        * Math.log(model.responses().get(own.getKey()).columns().scale()))
                .sum();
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
        List<Nodes.FamilyParameter> scalars = nodes.family().stream()
                .filter(parameter -> !parameter.response().isConjugate())
                .toList();
        double[] messages = new double[2 * scalars.size()];
        List<double[]> points = messages.length == 0
                ? List.of()
                : fitted.posterior().hyperparameters().sample(new Randomness(1));
        for (int at = 0; at < messages.length; at += 2) {
            Nodes.FamilyParameter parameter = scalars.get(at / 2);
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
            double curvature = (2 * prior[1] - prior[0] - prior[2]) / (STEP * STEP);
            messages[at + 1] = Math.max(1 / (moments.sd() * moments.sd()) - curvature, 0);
            messages[at] = messages[at + 1] * moments.mean() - (prior[2] - prior[0]) / (2 * STEP);
        }
        return messages;
    }
}
