package org.missive.core.internal.integration;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.SiteMode;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuasiNormal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.Coordinates;
import org.missive.core.internal.method.CovarianceCurvature;
import org.missive.core.internal.method.HyperparameterPosterior;
import org.missive.core.internal.method.Mode;
import org.missive.core.internal.numerics.FiniteDifferences;
import org.missive.core.internal.util.Workers;

/**
 * {@link Integration} for so many hyperparameters that not even one gradient for each can be afforded, as when many
 * responses share a covariance matrix. Their coordinates are taken to be normal, with the curvature at the mode and a
 * centre at which the gradient has mean zero. The sites stay as they are at the mode, but for a few gradients.
 */
public final class NormalIntegration {
    /** The gain in log evidence that is near enough to the mode, since the centre is moved afterwards. */
    public static final double TOLERANCE = 3e-3;

    /** The coordinates of one covariance matrix from which this takes over: those of order nine. */
    private static final int LEAST_DIMENSION = 45;

    /** It takes over for smaller matrices too, if the budget buys fewer points than this with refreshed sites. */
    private static final int FEWEST_REFRESHED_POINTS = 8;

    /** Pairs of opposite points whose mean gradient recentres the posterior. */
    private static final int PAIRS = 8;

    /** Components of the coefficients' mixture: few, since each is large. */
    private static final int COMPONENTS = 8;

    // Differences in coordinates. With refreshed sites a gradient is noisier, and needs the longer one.
    private static final double STEP = 0.01;
    private static final double REFRESHED_STEP = 0.1;

    /** The share of a curvature below which the sites' effect on it is ignored. */
    private static final double LEAST_LOST_SHARE = 0.05;

    /** The least curvature believed, so that no axis is longer than a few units. */
    private static final double FLATTEST = 0.1;

    private static final double LARGEST_RIDGE = 1e6; // a curvature that needs more is not a mode's

    private final FactorGraph graph;
    private final HyperparameterPosterior posterior;
    private final State atMode;
    private final double[] mode;
    private final Workers workers;
    private final Randomness random;

    private NormalIntegration(FactorGraph graph, State atMode, Workers workers, long seed) {
        this.graph = graph;
        this.posterior = new HyperparameterPosterior(graph, atMode, SiteMode.HELD);
        this.atMode = atMode;
        this.mode = new Coordinates(graph.hyperparameters()).read(atMode);
        this.workers = workers;
        this.random = new Randomness(seed);
    }

    /** Whether a graph has a covariance matrix that is very large, or large and with very many rows behind it. */
    public static boolean suits(FactorGraph graph, CostBudget budget) {
        return CovarianceCurvature.of(graph).stream()
                .anyMatch(block -> block.dimension() >= LEAST_DIMENSION
                        || (!graph.sites().isEmpty() && budget.points(SiteMode.REFRESHED) < FEWEST_REFRESHED_POINTS));
    }

    static Integration.Result run(FactorGraph graph, Mode mode, CostBudget budget, long seed) {
        return new NormalIntegration(graph, mode.run().state(), budget.forPoints(SiteMode.HELD), seed)
                .integrate(mode.run().objective(), budget);
    }

    private Integration.Result integrate(double logValue, CostBudget budget) {
        int n = mode.length;
        Cholesky curvature = positive(curvature());
        double[] axes = Cholesky.inPlace(curvature.inverse()).lower();
        Integrator.Integral integral = new Integrator(posterior::logDensity, workers, random)
                .run(
                        new Integrator.Approximation(mode, logValue, axes, -0.5 * curvature.logDeterminant()),
                        List.of(),
                        0,
                        0,
                        normal -> recentred(recentred(normal)));
        SkewTransform transform = integral.transform();
        WeightedPoints points = integral.points();
        int count = Integer.highestOneBit(Math.max(1, Math.min(COMPONENTS, budget.states(SiteMode.HELD))));
        RepresentativePoints representatives = RepresentativePoints.of(points, count, Vectors.filled(n, 1));
        List<double[]> scores = count == 1
                ? List.of(new double[n])
                : representatives.representatives().points();
        List<State> states = workers.map(
                scores.size(),
                k -> Objects.requireNonNullElse(posterior.beliefs(transform.coordinates(scores.get(k))), atMode));
        return new Integration.Result(
                states,
                representatives.representatives().weights(),
                PointCloud.of(transform, points, representatives.partOfPoint()),
                integral.logMass(),
                Integrator.NORMAL_POINTS,
                Set.of(Shortcut.NORMAL_VARIANCES));
    }

    /** The large matrices' blocks in closed form, and every other row and column from one more gradient. */
    private double[] curvature() {
        int n = mode.length;
        double[] curvature = new double[n * n];
        BitSet known = new BitSet();
        for (CovarianceCurvature block : CovarianceCurvature.of(graph)) {
            block.place(block.at(atMode), curvature);
            known.set(block.first(), block.first() + block.dimension());
        }
        int[] rest = IntStream.range(0, n).filter(j -> !known.get(j)).toArray();
        HyperparameterPosterior.Gradient middle = posterior.gradientAtCentre();
        List<double[]> columns = workers.map(
                rest.length,
                k -> FiniteDifferences.column(posterior::gradient, mode, middle, rest[k], STEP)
                        .information());
        for (int k = 0; k < rest.length; k++) {
            for (int i = 0; i < n; i++) {
                curvature[i * n + rest[k]] = columns.get(k)[i];
                curvature[rest[k] * n + i] = columns.get(k)[i];
            }
        }
        return graph.sites().isEmpty() ? curvature : withRefreshedSites(curvature);
    }

    /**
     * Sites that follow a standard deviation make the posterior wider. Moving all the standard deviations at once shows
     * which matter; each of those then gives a column Y of the lost curvature, which is completed as Y (Y's own rows)⁻¹ Yᵀ.
     */
    private double[] withRefreshedSites(double[] curvature) {
        int n = mode.length;
        int[] deviations = CovarianceCurvature.of(graph).stream()
                .flatMapToInt(block -> IntStream.range(
                        block.first(),
                        block.first() + block.penalty().covariance().order()))
                .toArray();
        double[] together = loss(deviations);
        int[] followed = Arrays.stream(deviations)
                .filter(j -> together[j] > LEAST_LOST_SHARE * curvature[j * n + j])
                .toArray();
        List<double[]> columns = workers.map(followed.length, k -> loss(followed[k]));
        int m = followed.length;
        double[] own = new double[m * m];
        Arrays.setAll(own, at -> 0.5 * (columns.get(at / m)[followed[at % m]] + columns.get(at % m)[followed[at / m]]));
        double[] lost = new double[n * n];
        try {
            Cholesky factor = Cholesky.inPlace(own);
            double[][] rows = new double[n][];
            Arrays.setAll(
                    rows, i -> columns.stream().mapToDouble(column -> column[i]).toArray());
            Arrays.stream(rows).forEach(factor::solveLower);
            Arrays.setAll(lost, at -> Vectors.dot(rows[at / n], rows[at % n]));
            // No variance may grow more than fivefold on so rough an estimate.
            Cholesky.inPlace(Vectors.along(curvature, -1.25, lost));
            return Vectors.along(curvature, -1, lost);
        } catch (NotPositiveDefiniteException tooRough) {
            return curvature;
        }
    }

    /** The curvature that is lost along a move of the given coordinates when the sites follow it. */
    private double[] loss(int... moved) {
        double[] place = mode.clone();
        Arrays.stream(moved).forEach(j -> place[j] += REFRESHED_STEP);
        HyperparameterPosterior.Gradient held = posterior.gradient(place);
        HyperparameterPosterior.Gradient followed =
                new HyperparameterPosterior(graph, atMode, SiteMode.REFRESHED).gradient(place);
        return held == null || followed == null
                ? new double[mode.length]
                : Vectors.scaled(1 / REFRESHED_STEP, Vectors.along(followed.gradient(), -1, held.gradient()));
    }

    private static Cholesky positive(double[] curvature) {
        double[] identity = Matrices.identity(Matrices.order(curvature));
        for (double ridge = FLATTEST; ridge < LARGEST_RIDGE; ridge *= 2) {
            try {
                Cholesky.inPlace(Vectors.along(curvature, 0.5 * ridge, identity));
                return Cholesky.inPlace(Vectors.along(curvature, ridge, identity));
            } catch (NotPositiveDefiniteException indefinite) {
                Workers.checkInterrupted();
            }
        }
        throw new NotPositiveDefiniteException();
    }

    private SkewTransform recentred(SkewTransform transform) {
        return Integration.recentred(transform, posterior, QuasiNormal.points(PAIRS, mode.length, random), workers);
    }
}
