package org.missive.core.internal.likelihood;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rows.Design;

/**
 * A {@link NonConjugateLikelihood} whose rows are elsewhere. A refresh sends out the beliefs and gets back sums, so the site
 * holds nothing about any one row.
 */
public final class RemoteLikelihood implements LikelihoodFragment, SiteFragment<RemoteLikelihood.Site> {
    private final CoefficientNode coefficients;
    private final List<ScalarNode> parameters;

    private final Rows rows;

    /** Names the part of a site that stays with the rows. */
    public interface Kept {
        Kept NOTHING = new Kept() {};
    }

    /** The part of a site that came back, and the part that did not. */
    public record Site(RowSites here, Kept there) {}

    /** The answer to a pass. */
    public record Sent(Design.Sums sums, Kept kept) {}

    /** The rows, wherever they are. */
    public interface Rows {
        /** The first messages, for values of the family's parameters. */
        Sent start(double[] parameters);

        /** The sum over all rows of {@link RowLikelihood#send}, with a density for each set of parameters. */
        Sent send(State state, double[][] parameters, double[] shares);

        /** What is kept a given share of the way from one site to another. */
        default Kept between(Kept from, Kept to, double share) {
            return to;
        }

        /** Whether their rule gives a lower bound. */
        boolean bounded();

        /** The scale of their density, at values of the family's parameters. */
        double scale(double[] parameters);

        /** As {@link LikelihoodFragment#description}. */
        List<String> description(State state);

        /** As {@link LikelihoodFragment#budget}. */
        CostBudget budget(State solved, CostBudget rest);
    }

    public RemoteLikelihood(CoefficientNode coefficients, List<ScalarNode> parameters, Rows rows) {
        this.coefficients = coefficients;
        this.parameters = List.copyOf(parameters);

        this.rows = rows;
    }

    @Override
    public List<Edge<?>> edges() {
        return RowSites.edges(state -> state.get(this).here(), coefficients, parameters);
    }

    @Override
    public double expectedLogFactor(State state) {
        return state.get(this).here().expectedLog(coefficients, parameters, state);
    }

    @Override
    public Site initial() {
        ParameterProbes probes = new ParameterProbes(parameters, new State(), ParameterProbes.Placing.AT_MEANS);
        Sent sent = rows.start(probes.values(0));
        return new Site(new RowSites(sent.sums().form(0), probes.holding(), new double[0], 1), sent.kept());
    }

    @Override
    public Site refresh(State state) {
        return refresh(state, new ParameterProbes(parameters, state, ParameterProbes.Placing.AROUND_MEANS));
    }

    @Override
    public Site refreshHeld(State state) {
        return refresh(state, new ParameterProbes(parameters, state, ParameterProbes.Placing.AT_MEANS));
    }

    private Site refresh(State state, ParameterProbes probes) {
        double[][] values = probes.values();
        Sent sent = rows.send(state, values, probes.weights());
        double scale = rows.scale(values[0]);
        return new Site(
                RowSites.matched(state.get(coefficients), probes, sent.sums(), new double[0], scale), sent.kept());
    }

    @Override
    public double sensitivity(State state) {
        return state.get(this).here().sensitivity(parameters);
    }

    /** Whether the groups should be integrated by quadrature, given the sum of {@link RowLikelihood#groupVariances}. */
    public boolean needsQuadrature(State state, Function<double[], Density> family, Supplier<double[]> variances) {
        Density density =
                family.apply(new ParameterProbes(parameters, state, ParameterProbes.Placing.AT_MEANS).values(0));
        return GroupQuadrature.isNeeded(state.get(this).here(), density, variances);
    }

    @Override
    public Site between(Site from, Site to, double share) {
        return new Site(from.here().between(to.here(), share), rows.between(from.there(), to.there(), share));
    }

    @Override
    public boolean bounded() {
        return rows.bounded();
    }

    @Override
    public CoefficientNode coefficients() {
        return coefficients;
    }

    @Override
    public List<String> description(State state) {
        return rows.description(state);
    }

    @Override
    public CostBudget budget(State solved, CostBudget rest) {
        return rows.budget(solved, rest);
    }

    @Override
    public RowSums sums(State state) {
        return state.get(this).here().summed();
    }
}
