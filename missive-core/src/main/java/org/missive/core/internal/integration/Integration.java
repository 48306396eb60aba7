package org.missive.core.internal.integration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.missive.core.Progress;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuasiNormal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.AverageInformation;
import org.missive.core.internal.method.Coordinates;
import org.missive.core.internal.method.Mode;
import org.missive.core.internal.method.Surface;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.util.Workers;

/**
 * Integrates over a graph's hyperparameters. From the mode it finds the curvature, then the shape along each axis,
 * then corrects what is left by importance sampling or, in many dimensions, by the mean gradient. Each stage is skipped
 * where the posterior is already normal or the stage would cost too much.
 */
public final class Integration {
    /** An axis that moves no coordinate further than this in one standard deviation is taken to be normal. */
    private static final double NARROW = 0.05;

    /** Sites less sensitive than this to the hyperparameters stay frozen, if passes are dear. */
    private static final double STEADY = 0.02;

    private static final int NORMAL_POINTS = 256;
    private static final int GRADIENT_POINTS = 16;

    /** Where the budget buys no more solves than this, recentring would take several times as long as the fit. */
    private static final int FEW_POINTS = 4;

    private final Surface surface;
    private final Curvature curvature;
    private final CostBudget effort;
    private final Workers workers;
    private final Randomness random;

    /**
     * The posterior.
     *
     * @param states the solved states whose mixture is the latent nodes' posterior
     * @param effectiveSize the effective number of points behind the hyperparameters' posterior
     */
    public record Result(
            List<State> states,
            double[] weights,
            PointCloud hyperparameters,
            double logEvidence,
            double effectiveSize) {}

    private Integration(FactorGraph graph, CoefficientNode watched, Mode mode, CostBudget effort, long seed) {
        State centre = mode.run().state();
        boolean live =
                effort.passesAreCheap() || graph.sites().stream().anyMatch(site -> site.sensitivity(centre) > STEADY);
        this.surface = new Surface(graph, centre, live);
        this.effort = effort;
        this.workers = effort.forPoints(surface.isLive());
        this.random = new Randomness(seed);
        // Live gradients are a little noisy, so they are differenced over a longer step.
        double[] steps = Arrays.stream(mode.spreads())
                .map(spread -> surface.isLive() ? Math.min(1.5 * spread, 0.2) : Math.min(0.1 * spread, 0.02))
                .toArray();
        double[] place = new Coordinates(graph.hyperparameters()).read(centre);
        boolean estimated = !surface.isLive() && effort.solvesAreDear() && AverageInformation.covers(graph);
        curvature = estimated
                ? Curvature.of(
                        place,
                        mode.run().objective(),
                        surface.slopeAtCentre().gradient(),
                        Objects.requireNonNullElseGet(mode.information(), () -> AverageInformation.of(graph, centre)))
                : Curvature.of(surface, place, mode.run().objective(), steps, watched, workers);
    }

    /** Integrates a graph that has hyperparameters. The mixture is made as fine as the watched coefficients need. */
    public static Result run(
            FactorGraph graph, CoefficientNode watched, Mode mode, CostBudget effort, long seed, Progress progress) {
        progress.report("integrating", 0);
        if (NormalIntegration.suits(graph, effort)) {
            return NormalIntegration.run(graph, mode, effort, seed);
        }
        Integration integration = new Integration(graph, watched, mode, effort, seed);
        Result result = integration.integrate(mode.run().state(), progress);
        // Every use of a component needs its covariance, and here there are threads to compute it.
        integration.workers.forEach(
                result.states().size(),
                k -> result.states().get(k).get(watched).factor().localInverse());
        return result;
    }

    private Result integrate(State atMode, Progress progress) {
        int n = curvature.dimension();
        int affordable = effort.points(surface.isLive());
        List<Integer> wide = IntStream.range(0, n)
                .filter(j -> Vectors.maxAbs(curvature.axis(j)) > NARROW)
                .boxed()
                .toList();
        List<AxisProfile> profiles = profiles(wide, affordable >= 8 * wide.size() && !effort.solvesAreDear() ? 8 : 1);
        Warp profiled = new Warp(
                curvature.centre(),
                curvature.axes(),
                profiles.stream().map(AxisProfile::quantiles).toList());
        double logMass = curvature.height()
                + profiles.stream().mapToDouble(AxisProfile::logMass).sum();
        progress.report("integrating", 0.2);
        Warp warp = profiled;
        WeightedPoints points = null;
        if (!wide.isEmpty() && ImportanceSampler.isWorthwhile(n, affordable)) {
            ToDoubleFunction<double[]> density =
                    scores -> surface.height(profiled.coordinates(scores)) + profiled.logStretch(scores);
            ImportanceSampler.Sample sample = new ImportanceSampler(density, n, random, workers).run(affordable);
            points = sample.weighted();
            logMass = sample.logMass();
        } else if (wide.size() > 1
                && affordable + 2 * n >= GRADIENT_POINTS
                && (surface.isLive() || affordable > FEW_POINTS)) {
            warp = recentred(recentred(warp));
        }
        points = points == null ? WeightedPoints.equal(QuasiNormal.points(NORMAL_POINTS, n, random)) : points;
        progress.report("integrating", 0.8);
        Strata strata = Strata.of(points, componentCount(), curvature.influence());
        List<double[]> places = strata.representatives().points().stream()
                .map(warp::coordinates)
                .toList();
        boolean modeWillDo = places.size() == 1 && (effort.solvesAreDear() || surface.isLive());
        List<State> states = modeWillDo
                ? List.of(atMode)
                : workers.map(places.size(), k -> Objects.requireNonNullElse(surface.beliefs(places.get(k)), atMode));
        return new Result(
                states,
                strata.representatives().weights(),
                PointCloud.of(warp, points, strata.partOfPoint()),
                logMass + curvature.logDeterminant(),
                points.effectiveSize());
    }

    private List<AxisProfile> profiles(List<Integer> wide, int mostProbes) {
        List<List<AxisProfile.Probe>> sides = workers.map(2 * wide.size(), task -> {
            double[] direction = Vectors.scaled(task % 2 == 0 ? -1 : 1, curvature.axis(wide.get(task / 2)));
            return AxisProfile.explore(
                    distance ->
                            curvature.height() - surface.height(Vectors.along(curvature.centre(), distance, direction)),
                    mostProbes);
        });
        List<AxisProfile> profiles = new ArrayList<>(Collections.nCopies(curvature.dimension(), AxisProfile.normal()));
        for (int k = 0; k < wide.size(); k++) {
            profiles.set(wide.get(k), AxisProfile.of(sides.get(2 * k), sides.get(2 * k + 1)));
        }
        return profiles;
    }

    /**
     * Under the posterior the gradient has mean zero, so its mean under the warp is a Newton step to a better centre.
     * Opposite points cancel most of the noise.
     */
    private Warp recentred(Warp warp) {
        return recentred(warp, surface, QuasiNormal.points(GRADIENT_POINTS, curvature.dimension(), random), workers);
    }

    static Warp recentred(Warp warp, Surface surface, double[][] halves, Workers workers) {
        int n = warp.centre().length;
        List<Optional<double[]>> pairs = workers.map(halves.length, i -> {
            Surface.Slope one = surface.slope(warp.coordinates(halves[i]));
            Surface.Slope other = surface.slope(warp.coordinates(Vectors.scaled(-1, halves[i])));
            return one == null || other == null
                    ? Optional.empty()
                    : Optional.of(Vectors.between(one.gradient(), other.gradient(), 0.5));
        });
        double[] mean = new double[n];
        pairs.forEach(pair -> pair.ifPresent(gradient -> Vectors.addScaled(mean, 1.0 / pairs.size(), gradient)));
        double[] step = Matrices.apply(Matrices.transpose(warp.axes()), mean);
        Arrays.setAll(step, j -> Math.max(-1, Math.min(0.7 * step[j], 1)));
        return warp.shifted(step);
    }

    /** Components that hardly differ would only slow predictions down. */
    private int componentCount() {
        double heterogeneity = curvature.heterogeneity();
        int wanted = heterogeneity < 0.01 ? 1 : heterogeneity < 0.15 ? 8 : heterogeneity < 0.4 ? 16 : 64;
        int enough = 4 << Math.min(2 * curvature.dimension(), 4);
        int least = wanted > 1 && effort.states(false) >= 2 ? 2 : 1;
        return Integer.highestOneBit(
                Math.max(least, Math.min(Math.min(wanted, enough), effort.states(surface.isLive()))));
    }
}
