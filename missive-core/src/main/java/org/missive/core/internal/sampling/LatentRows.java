package org.missive.core.internal.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.density.Density;
import org.missive.core.internal.density.LogisticKernel;
import org.missive.core.internal.density.Probit;
import org.missive.core.internal.density.Row;
import org.missive.core.internal.density.Student;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.ConditionalDraw;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.likelihood.RowLikelihood;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.ScalarBelief;
import org.missive.core.internal.node.ScalarNode;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.StoredStrip;
import org.missive.core.internal.util.Workers;

/**
 * Rows that are normal given a latent variable each: a truncated normal for the probit link (Albert and Chib 1993), a
 * Pólya-Gamma variable for a {@link LogisticKernel} (Polson, Scott and Windle 2013), or a Gamma variable for Student's t.
 * The slot holds their message to the coefficients.
 *
 * <p>The family's parameters see the factor with the latent variables integrated out. That is valid because a sweep
 * draws those variables again before it uses them.
 */
public final class LatentRows implements Fragment, Slot<QuadraticForm>, ConditionalDraw {
    /** Rows that have no such form. */
    public static final Traits UNSUITED = Traits.of("poisson, gamma, cloglog and quasi rows")
            .without(
                    "it needs rows that a latent variable makes normal: gaussian, student, negbinomial, or binomial with the logit or probit link",
                    Capability.CONDITIONAL_DRAWS);

    private static final double MOST_STORED = 2e6; // entries of the design: some tens of megabytes

    private final CoefficientNode coefficients;
    private final List<ScalarNode> parameters;
    private final RowLikelihood.Rows rows;
    private final Slot<Predictors> predictors = () -> new Predictors(new double[0], new double[0]);

    /** The precision of probit rows, which never changes. */
    private final @Nullable BlockMatrix steady;

    /** The rows' predictors, without offsets, at some local coefficients. */
    private record Predictors(double[] coefficients, double[] values) {}

    private LatentRows(CoefficientNode coefficients, List<ScalarNode> parameters, RowLikelihood.Rows rows) {
        this.coefficients = coefficients;
        this.parameters = parameters;
        this.rows = rows;
        steady = !(density(new State()) instanceof Probit)
                ? null
                : rows.design()
                        .sum(Workers.SERIAL, 0, () -> (tile, totals) -> {
                            Row row = new Row();
                            for (int r = 0; r < tile.count(); r++) {
                                rows.responses().load(tile.firstRow() + r, row);
                                tile.send(r, row.weight * row.trials, 0);
                            }
                        })
                        .precision();
    }

    /** The sampled form of a fragment, or the fragment itself if it has none. */
    public static Fragment of(Fragment fragment) {
        if (!(fragment instanceof RowLikelihood likelihood)) {
            return fragment;
        }
        RowLikelihood.Rows rows = likelihood.rows();
        Density density = rows.family().apply(values(likelihood.parameters(), new State()));
        double[] weights = rows.responses().weights();
        // Each repeat of a probit row has a variable of its own.
        boolean whole = !(density instanceof Probit)
                || weights == null
                || Arrays.stream(weights).allMatch(weight -> weight == Math.rint(weight));
        return suits(density) && whole
                ? new LatentRows(likelihood.coefficients(), likelihood.parameters(), stored(rows))
                : likelihood;
    }

    /** The rows with their entries worked out once, unless they are too many to keep. */
    private static RowLikelihood.Rows stored(RowLikelihood.Rows rows) {
        Design design = rows.design();
        if ((double) design.rows() * design.strips().size() > MOST_STORED) {
            return rows;
        }
        return new RowLikelihood.Rows(
                StoredStrip.select(design, IntStream.range(0, design.rows()).toArray()),
                rows.responses(),
                rows.family());
    }

    /** Rough nanoseconds to draw the latent variables of all such rows in a graph. */
    public static double cost(FactorGraph graph) {
        return graph.fragments().stream()
                .mapToDouble(fragment -> fragment instanceof LatentRows latent
                        ? latent.rows.design().cost()
                                + 150.0 * latent.rows.design().rows()
                        : 0)
                .sum();
    }

    public static boolean suits(Density density) {
        return density instanceof Probit || density instanceof LogisticKernel || density instanceof Student;
    }

    /** Whether the message's precision is the same in every sweep. */
    boolean isSteady() {
        return steady != null;
    }

    @Override
    public QuadraticForm initial() {
        return new QuadraticForm(
                steady == null ? BlockMatrix.zero(coefficients.pattern()) : steady,
                new double[coefficients.pattern().columns()],
                0);
    }

    @Override
    public List<Edge<?>> edges() {
        List<Edge<?>> edges = new ArrayList<>();
        edges.add(new Edge<>(coefficients, (state, inbox) -> inbox.add(1, state.get(this))));
        for (ScalarNode node : parameters) {
            edges.add(new Edge<>(
                    node,
                    (state, inbox) -> inbox.add(coordinate -> {
                        State moved = state.copy();
                        moved.set(node, new ScalarBelief(coordinate, 0));
                        return expectedLogFactor(moved);
                    })));
        }
        return edges;
    }

    /** The log likelihood at the beliefs' means. */
    @Override
    public double expectedLogFactor(State state) {
        double[] local = state.get(coefficients).localMean();
        if (!Arrays.equals(state.get(predictors).coefficients(), local)) {
            double[] values = new double[rows.design().rows()];
            rows.design().scan(Workers.SERIAL, 0, () -> (tile, totals) -> {
                tile.predict(local);
                for (int r = 0; r < tile.count(); r++) {
                    values[tile.firstRow() + r] = tile.mean(r);
                }
            });
            state.set(predictors, new Predictors(local, values));
        }
        double[] values = state.get(predictors).values();
        Density density = density(state);
        Row row = new Row();
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            rows.responses().load(i, row);
            density.evaluate(row, values[i] + row.offset);
            sum += row.weight * (row.value + density.constant(row));
        }
        return sum;
    }

    @Override
    public void draw(State state, Randomness random) {
        double[] local = state.get(coefficients).localMean();
        double[] values = values(parameters, state);
        Density density = rows.family().apply(values);
        Row row = new Row();
        Design.Visitor visitor = (tile, totals) -> {
            tile.predict(local);
            for (int r = 0; r < tile.count(); r++) {
                rows.responses().load(tile.firstRow() + r, row);
                row.mean = tile.mean(r) + row.offset;
                drawRow(density, values, row, random);
                tile.send(r, row.precision, row.slope - row.precision * row.offset);
            }
            if (steady != null) {
                tile.addShifts(totals);
            }
        };
        state.set(
                this,
                steady == null
                        ? rows.design().sum(Workers.SERIAL, 0, () -> visitor).form(0)
                        : new QuadraticForm(
                                steady, rows.design().scan(Workers.SERIAL, local.length, () -> visitor), 0));
    }

    /** Writes the message's precision, and its slope where the predictor is zero. */
    private static void drawRow(Density density, double[] values, Row row, Randomness random) {
        if (density instanceof Probit) {
            double sum = 0;
            for (int trial = 0; trial < row.weight * row.trials; trial++) {
                double sign = trial < row.weight * row.response ? 1 : -1;
                sum += sign * LatentDraws.positiveNormal(sign * row.mean, random);
            }
            row.set(0, sum, row.weight * row.trials);
        } else if (density instanceof LogisticKernel kernel) {
            double total = row.weight * kernel.total(row);
            double precision = total > 0 ? LatentDraws.polyaGamma(total, row.mean - kernel.centre(), random) : 0;
            row.set(0, row.weight * row.response - 0.5 * total + precision * kernel.centre(), precision);
        } else {
            double spread = values[1] * values[0] * values[0] + Math.pow(row.response - row.mean, 2);
            double precision = random.chiSquared(row.weight * (values[1] + 1)) / spread;
            row.set(0, precision * row.response, precision);
        }
    }

    private Density density(State state) {
        return rows.family().apply(values(parameters, state));
    }

    private static double[] values(List<ScalarNode> parameters, State state) {
        return parameters.stream()
                .mapToDouble(node -> node.range().value(state.get(node).mean()))
                .toArray();
    }
}
