package org.missive.core.internal.fragment;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rows.Design;

/**
 * A {@link RowLikelihood} whose rows are elsewhere. A refresh sends out the beliefs and gets back the sum of the rows'
 * messages, so the site holds nothing about any one row.
 */
public final class RemoteLikelihood implements SiteFragment<RowSites> {
    private final CoefficientNode coefficients;
    private final List<ScalarNode> parameters;
    private final Function<double[], Density> family;
    private final Rows rows;

    /** The rows, wherever they are. */
    public interface Rows {
        /** The sum of the first messages, for values of the family's parameters. */
        Design.Sums start(double[] parameters);

        /** The sum over all rows of {@link RowLikelihood#sendByRow}, with a density for each set of parameters. */
        Design.Sums send(double[] mean, BlockMatrix covariance, double[][] parameters, double[] shares);

        /** Whether their rule gives a lower bound. */
        boolean bounded();

        /** Rough nanoseconds for a pass. */
        double cost();
    }

    public RemoteLikelihood(
            CoefficientNode coefficients, List<ScalarNode> parameters, Function<double[], Density> family, Rows rows) {
        this.coefficients = coefficients;
        this.parameters = List.copyOf(parameters);
        this.family = family;
        this.rows = rows;
    }

    @Override
    public List<Edge<?>> edges() {
        return RowSites.edges(this, coefficients, parameters);
    }

    @Override
    public double expectedLogFactor(State state) {
        return state.get(this).expectedLog(coefficients, parameters, state);
    }

    @Override
    public RowSites initial() {
        ParameterProbes probes = new ParameterProbes(parameters, new State(), false);
        return new RowSites(rows.start(probes.values(0)).form(0), probes.holding(), new double[0], 1);
    }

    @Override
    public RowSites refresh(State state) {
        return matched(state.get(coefficients), new ParameterProbes(parameters, state, true));
    }

    @Override
    public RowSites refreshHeld(State state) {
        return matched(state.get(coefficients), new ParameterProbes(parameters, state, false));
    }

    private RowSites matched(Gaussian belief, ParameterProbes probes) {
        double[][] values =
                IntStream.range(0, probes.count()).mapToObj(probes::values).toArray(double[][]::new);
        Design.Sums sums = rows.send(belief.localMean(), belief.factor().localInverse(), values, probes.weights());
        return RowSites.matched(
                belief, probes, sums, new double[0], family.apply(values[0]).scale());
    }

    @Override
    public double sensitivity(State state) {
        return state.get(this).sensitivity(parameters);
    }

    /** Whether the predictors are so loose that rows in one place might have their groups integrated by quadrature. */
    public boolean isLoose(State state) {
        return state.get(this).looseness() > 0.4;
    }

    @Override
    public RowSites between(RowSites from, RowSites to, double share) {
        return from.between(to, share);
    }

    @Override
    public boolean bounded() {
        return rows.bounded();
    }

    /** Rough nanoseconds for a refresh. */
    public double cost() {
        return rows.cost();
    }
}
