package org.missive.core.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.interpolation.SplineInterpolator;
import org.hipparchus.analysis.polynomials.PolynomialSplineFunction;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.Range;
import org.missive.core.internal.node.ScalarNode;

/**
 * Rows that are gone, standing as their log likelihood for one family parameter φ: log f = g(log φ), for the cubic spline
 * g through its values on an even grid. Where few rows leave φ uncertain, the quadratic of a {@link ParameterSummary} would be
 * taken far from where φ ends up; these values hold everywhere, and they add as messages do. Murru and Wand (2025) keep a
 * whole fit for each point of such a grid.
 */
public final class ParameterProfile implements Fragment {
    /** The size of the grid, which is part of the model file's format. */
    public static final int POINTS = 36;

    private static final double LEAST = 0.01; // the grid's ends are part of the model file's format
    private static final double GREATEST = 1e4;

    /** Keeps the grid's ends inside the parameter's range. */
    private static final double MARGIN = 1e-6;

    private final ScalarNode parameter;
    private final double[] grid;
    private final PolynomialSplineFunction spline;

    public ParameterProfile(ScalarNode parameter, double[] values) {
        this.parameter = parameter;
        grid = grid(parameter.range());
        spline = new SplineInterpolator().interpolate(grid, values);
    }

    private static double[] grid(Range range) {
        double upper = Double.isInfinite(range.upper()) ? GREATEST : range.upper();
        double first = Math.log(Math.max(range.lower(), Math.min(LEAST, upper / 2))) + MARGIN;
        double width = Math.log(upper) - MARGIN - first;
        return IntStream.range(0, POINTS)
                .mapToDouble(k -> first + width * k / (POINTS - 1))
                .toArray();
    }

    /** What some rows' objective gains at each point of the grid, from a state that has settled with the parameter at a point. */
    public static <S> double[] of(SiteFragment<S> rows, ScalarNode parameter, State settled) {
        double here = objective(rows, settled.copy());
        return Arrays.stream(grid(parameter.range()))
                .map(logValue -> {
                    State moved = settled.copy();
                    moved.set(
                            parameter,
                            parameter.point(new double[] {parameter.range().coordinate(Math.exp(logValue))}));
                    return objective(rows, moved) - here;
                })
                .toArray();
    }

    private static <S> double objective(SiteFragment<S> rows, State state) {
        state.set(rows, rows.refreshHeld(state));
        return rows.expectedLogFactor(state);
    }

    private double at(double coordinate) {
        double logValue = Math.log(parameter.range().value(coordinate));
        return spline.value(Math.max(grid[0], Math.min(logValue, grid[POINTS - 1])));
    }

    @Override
    public List<Edge<?>> edges() {
        return List.of(new Edge<>(parameter, (state, inbox) -> inbox.add(this::at)));
    }

    @Override
    public double expectedLogFactor(State state) {
        return state.get(parameter).average(this::at);
    }
}
