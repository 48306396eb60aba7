package org.missive.core.internal.likelihood;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.SiteFragment;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rule.Laplace;
import org.missive.core.internal.util.Workers;

/**
 * Poisson or binomial rows whose standardized residuals are an {@link Autoregression}. Such counts have no joint
 * density, so the site is the Gaussian working model of penalized quasi-likelihood (Wolfinger and O'Connell 1993,
 * "Generalized linear mixed models: a pseudo-likelihood approach"). At the mean mₜ of a predictor, a row has the score
 * sₜ and the Fisher information Iₜ. With a dispersion φ, which is 1 unless the family has one,
 *
 * <pre>log f = c − (n/2) log φ + log p(e | ρ),    eₜ = √(Iₜ/φ) (mₜ + sₜ/Iₜ − ηₜ)</pre>
 *
 * The constant c makes this the rows' own log likelihood at ηₜ = mₜ when ρ is zero.
 */
public final class WorkingCorrelation implements LikelihoodFragment, SiteFragment<WorkingCorrelation.Site> {
    public static final Traits TRAITS = Traits.of("counts with ar()")
            .limitedBy(AutoregressiveLikelihood.TRAITS)
            .without(
                    "counts with ar() have a working correlation and no joint density for it to approximate",
                    Capability.EVIDENCE_BOUND,
                    Capability.MOMENT_MATCHING,
                    Capability.CONDITIONAL_DRAWS,
                    Capability.MIXTURE_BOUND,
                    Capability.INDEPENDENT_TERMS,
                    Capability.EXACT_DENSITY);

    /** Keeps the working response finite where a predictor has run far out. */
    private static final double LEAST_INFORMATION = 1e-10;

    private final CoefficientNode coefficients;
    private final @Nullable ScalarNode dispersion;
    private final Autoregression errors;
    private final RowLikelihood.Rows rows;
    private final Workers workers;
    private final double count;

    /** The working model's sums at a dispersion of 1, and its constant. */
    public record Site(LaggedSums sums, double constant) {}

    /** Takes rows whose family has no parameter but, perhaps, a dispersion. */
    public WorkingCorrelation(
            CoefficientNode coefficients,
            @Nullable ScalarNode dispersion,
            Autoregression errors,
            RowLikelihood.Rows rows,
            Workers workers) {
        this.coefficients = coefficients;
        this.dispersion = dispersion;
        this.errors = errors;
        this.rows = rows;
        this.workers = workers;
        double[] trials = rows.responses().trials();
        count = IntStream.range(0, rows.design().rows())
                .filter(row -> trials == null || trials[row] > 0)
                .mapToDouble(rows.responses()::weight)
                .sum();
    }

    /** The same rows with no correlation. Far from a fit to them, the working model may lead anywhere. */
    @Override
    public RowLikelihood starter() {
        return new RowLikelihood(coefficients, Stream.ofNullable(dispersion).toList(), rows, new Laplace(), workers);
    }

    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>(errors.edges(this::scaledMeans));
        edges.add(new Edge<>(
                coefficients,
                (state, inbox) -> state.get(this).sums().send(errors.weights(state), inverseDispersion(state), inbox)));
        ScalarNode node = dispersion;
        if (node != null) {
            edges.add(new Edge<>(node, (state, inbox) -> {
                double sum = Vectors.dot(
                        errors.weights(state), state.get(this).sums().means(state.get(coefficients), 1));
                inbox.add(coordinate -> {
                    double value = node.range().value(coordinate);
                    return sum / value - 0.5 * count * Math.log(value);
                });
            }));
        }
        return edges;
    }

    @Override
    public double expectedLogFactor(State state) {
        return state.get(this).constant()
                - 0.5 * count * ofDispersion(state, Math::log)
                + errors.expectedLog(state, scaledMeans(state));
    }

    private double[] scaledMeans(State state) {
        return state.get(this).sums().means(state.get(coefficients), inverseDispersion(state));
    }

    private double inverseDispersion(State state) {
        return ofDispersion(state, value -> 1 / value);
    }

    /** The mean of a function of the dispersion. */
    private double ofDispersion(State state, DoubleUnaryOperator function) {
        ScalarNode node = dispersion;
        return node == null
                ? function.applyAsDouble(1)
                : state.get(node)
                        .average(coordinate ->
                                function.applyAsDouble(node.range().value(coordinate)));
    }

    @Override
    public Site initial() {
        return site(null, 1);
    }

    @Override
    public Site refresh(State state) {
        return site(state.get(coefficients), 1 / inverseDispersion(state));
    }

    /** The working model at a belief or, without one, at each row's own response. */
    private Site site(@Nullable Gaussian belief, double spread) {
        Density density = rows.family().apply(new double[] {spread});
        double[] working = new double[rows.design().rows()];
        double[] information = new double[working.length];
        double[] constants = new double[working.length];
        rows.design().scan(workers, 0, () -> (tile, totals) -> {
            if (belief != null) {
                tile.predict(belief.localMean());
            }
            Row row = new Row();
            for (int r = 0, at = tile.firstRow(); r < tile.count(); r++, at++) {
                rows.responses().load(at, row);
                double predictor = belief == null ? density.start(row) : tile.mean(r) + row.offset;
                density.evaluate(row, predictor);
                double logDensity = row.value + density.constant(row);
                double score = row.slope;
                // The curvature is linear in the response, so its mean is the curvature at the mean response.
                row.response = row.trials * density.mean(predictor);
                density.evaluate(row, predictor);
                double fisher = Math.max(row.precision, LEAST_INFORMATION);
                working[at] = predictor + score / fisher;
                information[at] = row.weight * fisher * spread;
                constants[at] = row.weight * (logDensity + 0.5 * score * score / fisher);
            }
        });
        Responses responses =
                new Responses(working, null, information, rows.responses().offsets());
        return new Site(
                LaggedSums.of(errors, rows.design(), responses, 1, workers),
                Vectors.sum(constants) + 0.5 * count * Math.log(spread));
    }

    @Override
    public Site between(Site from, Site to, double share) {
        return new Site(from.sums().between(to.sums(), share), (1 - share) * from.constant() + share * to.constant());
    }

    @Override
    public boolean bounded() {
        return false;
    }

    @Override
    public boolean isWorkingModel() {
        return true;
    }

    @Override
    public CostBudget budget(State solved, CostBudget rest) {
        return LaggedSums.budget(rest, coefficients).plusPass(cost());
    }

    @Override
    public CoefficientNode coefficients() {
        return coefficients;
    }

    @Override
    public List<String> description(State state) {
        return List.of("working correlation");
    }

    private double cost() {
        return 4 * errors.lags().size() * rows.design().cost();
    }
}
