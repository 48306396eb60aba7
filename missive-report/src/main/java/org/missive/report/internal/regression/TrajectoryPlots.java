package org.missive.report.internal.regression;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.missive.core.internal.util.Workers;
import org.missive.data.internal.Column;
import org.missive.data.internal.Frame;
import org.missive.regression.Fit;
import org.missive.regression.PredictOptions;
import org.missive.regression.Prediction;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.model.Response;
import org.missive.regression.internal.model.Scope;
import org.missive.regression.internal.term.Grouping;
import org.missive.report.internal.page.Plot;

/** For each of several responses, the rows and the fitted values of a few groups along their first number, such as time. */
final class TrajectoryPlots {
    private static final int GROUPS = 5;
    private static final int MOST = 12;

    private TrajectoryPlots() {}

    static List<Plot> of(Fit fit, RegressionModel model, Slices slices) {
        List<Response> responses = model.responses().stream()
                .filter(response -> response.role() == Response.Role.RESPONSE)
                .toList();
        List<Grouping> groupings = model.terms().groupings();
        if (responses.size() < 2
                || groupings.isEmpty()
                || slices.numbers().isEmpty()
                || !model.schema().names().stream().allMatch(slices.rows()::has)) {
            return List.of();
        }
        Grouping grouping = groupings.get(0);
        String along = grouping.effects().stream()
                .flatMap(effects -> effects.products().stream())
                .flatMap(product -> product.variables().stream())
                .flatMap(variable -> variable.columns().stream())
                .filter(slices.numbers()::contains)
                .findFirst()
                .orElse(slices.numbers().get(0));
        int[] complete = slices.rows().completeRows(model.required(model.columns(Scope.GROUPS)));
        Frame rows = complete == null
                ? slices.rows()
                : slices.rows().select(model.schema().names(), complete, Workers.SERIAL);
        Map<String, Frame> groups =
                fullest(grouping, rows, along, model.schema().names());
        return responses.stream()
                .filter(response -> response.columns().failures() == null)
                .limit(MOST)
                .map(response -> plot(fit, response, groups, along)
                        .caption("Rows and fitted means of the " + groups.size() + " groups of " + grouping.label()
                                + " with the most rows."))
                .toList();
    }

    /** The groups with the most rows, each in order along a column. */
    private static Map<String, Frame> fullest(Grouping grouping, Frame rows, String along, Set<String> columns) {
        Column.Labels labels = grouping.labels(rows);
        double[] x = rows.numbers(along, along);
        Map<Integer, List<Integer>> members = IntStream.range(0, rows.rows())
                .boxed()
                .collect(Collectors.groupingBy(row -> labels.codes()[row], TreeMap::new, Collectors.toList()));
        Map<String, Frame> groups = new LinkedHashMap<>();
        members.entrySet().stream()
                .sorted(Comparator.comparingInt(group -> -group.getValue().size()))
                .limit(GROUPS)
                .forEach(group -> groups.put(
                        labels.levels().get(group.getKey()),
                        rows.select(
                                columns,
                                group.getValue().stream()
                                        .sorted(Comparator.comparingDouble(row -> x[row]))
                                        .mapToInt(Integer::intValue)
                                        .toArray(),
                                Workers.SERIAL)));
        return groups;
    }

    private static Plot plot(Fit fit, Response response, Map<String, Frame> groups, String along) {
        String name = response.name();
        Plot plot = Plot.of("Trajectories of " + name)
                .axes(
                        along,
                        name
                                + response.columns()
                                        .event()
                                        .map(event -> " = " + event)
                                        .orElse(""));
        groups.forEach((label, rows) -> {
            double[] x = rows.numbers(along, along);
            plot.line(
                            label,
                            x,
                            Slices.each(
                                    fit.predict(rows, PredictOptions.defaults().forResponse(name)), Prediction::mean))
                    .points(label, x, Objects.requireNonNull(Slices.responses(response.columns(), rows)));
        });
        return plot;
    }
}
