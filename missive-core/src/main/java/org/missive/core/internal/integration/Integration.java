package org.missive.core.internal.integration;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.missive.core.Progress;
import org.missive.core.internal.graph.CostBudget;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.SiteMode;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.QuasiNormal;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.method.AverageInformation;
import org.missive.core.internal.method.Coordinates;
import org.missive.core.internal.method.HyperparameterPosterior;
import org.missive.core.internal.method.Mode;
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

    /** Sites less sensitive than this to the hyperparameters stay frozen, if passes are expensive. */
    private static final double STEADY = 0.02;

    /** An axis this much shorter than the search for the mode found it comes from a gradient that is not to be trusted. */
    private static final double COLLAPSED = 1e-3;

    /** Pairs of opposite points whose mean gradient recentres the posterior to a few hundredths of a standard deviation. */
    private static final int GRADIENT_POINTS = 16;

    /** The share of the Newton step that recentring takes, since the mean gradient is noisy. */
    private static final double RECENTRING_SHARE = 0.7;

    /** Evaluations on each side of a wide axis, where they can be afforded; otherwise there is one. */
    private static final int PROBES = 8;

    /** The mixture has 1, 8, 16 or 64 components as {@link Curvature#heterogeneity} passes each of these. */
    private static final double[] HETEROGENEITY_STEPS = {0.01, 0.15, 0.4};

    private static final int[] COMPONENTS = {1, 8, 16, 64};

    /** Where the budget buys no more solves than this, recentring would take several times as long as the fit. */
    private static final int FEW_POINTS = 4;

    private final HyperparameterPosterior posterior;
    private final Curvature curvature;
    private final CostBudget budget;
    private final Workers workers;
    private final Randomness random;
    private final Set<Shortcut> shortcuts = EnumSet.noneOf(Shortcut.class);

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
            double effectiveSize,
            Set<Shortcut> shortcuts) {}

    private Integration(FactorGraph graph, CoefficientNode watched, Mode mode, CostBudget budget, long seed) {
        State centre = mode.run().state();
        boolean refreshed =
                budget.passIsCheap() || graph.sites().stream().anyMatch(site -> site.sensitivity(centre) > STEADY);
        this.posterior = new HyperparameterPosterior(graph, centre, refreshed ? SiteMode.REFRESHED : SiteMode.HELD);
        this.budget = budget;
        this.workers = budget.forPoints(posterior.sites());
        this.random = new Randomness(seed);
        // Gradients with refreshed sites are a little noisy, so they are differenced over a longer step.
        double[] steps = Arrays.stream(mode.spreads())
                .map(spread -> posterior.sites() == SiteMode.REFRESHED
                        ? Math.min(1.5 * spread, 0.2)
                        : Math.min(0.1 * spread, 0.02))
                .toArray();
        double[] place = new Coordinates(graph.hyperparameters()).read(centre);
        boolean estimated =
                posterior.sites() == SiteMode.HELD && budget.solveIsExpensive() && AverageInformation.covers(graph);
        if (!refreshed && !graph.sites().isEmpty()) {
            shortcuts.add(Shortcut.SITES_HELD);
        }
        if (estimated) {
            shortcuts.add(Shortcut.AVERAGE_INFORMATION);
        }
        curvature = estimated
                ? Curvature.of(
                        place,
                        mode.run().objective(),
                        posterior.gradientAtCentre().gradient(),
                        Objects.requireNonNullElseGet(mode.information(), () -> AverageInformation.of(graph, centre)))
                : Curvature.of(posterior, place, mode.run().objective(), steps, watched, workers);
    }

    /** Integrates a graph that has hyperparameters. The mixture is made as fine as the watched coefficients need. */
    public static Result run(
            FactorGraph graph, CoefficientNode watched, Mode mode, CostBudget budget, long seed, Progress progress) {
        progress.report("integrating", 0);
        if (NormalIntegration.suits(graph, budget)) {
            return NormalIntegration.run(graph, mode, budget, seed);
        }
        Integration integration = new Integration(graph, watched, mode, budget, seed);
        Result result = integration.integrate(mode.run().state(), mode.spreads(), progress);
        // Every use of a component needs its covariance, and here there are threads to compute it.
        integration.workers.forEach(
                result.states().size(),
                k -> result.states().get(k).get(watched).factor().localInverse());
        return result;
    }

    private Result integrate(State atMode, double[] spreads, Progress progress) {
        Integrator.Approximation normal = curvature.normal();
        int n = normal.centre().length;
        int affordable = budget.points(posterior.sites());
        List<Integer> wide = IntStream.range(0, n)
                .filter(j -> Vectors.maxAbs(normal.axis(j)) > NARROW)
                .boxed()
                .toList();
        boolean recentring = wide.size() > 1
                && affordable + 2 * n >= GRADIENT_POINTS
                && (posterior.sites() == SiteMode.REFRESHED || affordable > FEW_POINTS);
        int probes = affordable >= PROBES * wide.size() && !budget.solveIsExpensive() ? PROBES : 1;
        progress.report("integrating", 0.2);
        Integrator.Integral integral = new Integrator(posterior::logDensity, workers, random)
                .run(
                        normal,
                        wide,
                        probes,
                        affordable,
                        profiled -> recentring ? recentred(recentred(profiled)) : profiled);
        if (!wide.isEmpty() && !integral.sampled()) {
            shortcuts.add(Shortcut.NO_IMPORTANCE_SAMPLING);
        }
        SkewTransform transform = integral.transform();
        WeightedPoints points = integral.points();
        progress.report("integrating", 0.8);
        RepresentativePoints representatives = RepresentativePoints.of(points, componentCount(), curvature.influence());
        List<double[]> places = representatives.representatives().points().stream()
                .map(transform::coordinates)
                .toList();
        boolean modeWillDo =
                places.size() == 1 && (budget.solveIsExpensive() || posterior.sites() == SiteMode.REFRESHED);
        List<State> states = modeWillDo
                ? List.of(atMode)
                : workers.map(places.size(), k -> Objects.requireNonNullElse(posterior.beliefs(places.get(k)), atMode));
        return new Result(
                states,
                representatives.representatives().weights(),
                PointCloud.of(transform, points, representatives.partOfPoint()),
                integral.logMass(),
                hasCollapsed(normal, spreads) ? 0 : points.effectiveSize(),
                shortcuts);
    }

    /**
     * Under the posterior the gradient has mean zero, so its mean under the transform is a Newton step to a better centre.
     * Opposite points cancel most of the noise.
     */
    private SkewTransform recentred(SkewTransform transform) {
        return recentred(
                transform, posterior, QuasiNormal.points(GRADIENT_POINTS, transform.centre().length, random), workers);
    }

    static SkewTransform recentred(
            SkewTransform transform, HyperparameterPosterior posterior, double[][] halves, Workers workers) {
        int n = transform.centre().length;
        List<Optional<double[]>> pairs = workers.map(halves.length, i -> {
            HyperparameterPosterior.Gradient one = posterior.gradient(transform.coordinates(halves[i]));
            HyperparameterPosterior.Gradient other =
                    posterior.gradient(transform.coordinates(Vectors.scaled(-1, halves[i])));
            return one == null || other == null
                    ? Optional.empty()
                    : Optional.of(Vectors.between(one.gradient(), other.gradient(), 0.5));
        });
        double[] mean = new double[n];
        pairs.forEach(pair -> pair.ifPresent(gradient -> Vectors.addScaled(mean, 1.0 / pairs.size(), gradient)));
        double[] step = Matrices.apply(Matrices.transpose(transform.axes()), mean);
        Arrays.setAll(step, j -> Math.max(-1, Math.min(RECENTRING_SHARE * step[j], 1)));
        return transform.shifted(step);
    }

    private static boolean hasCollapsed(Integrator.Approximation normal, double[] spreads) {
        return IntStream.range(0, spreads.length)
                .anyMatch(j -> Vectors.maxAbs(normal.axis(j)) < COLLAPSED * Math.min(spreads[j], 1));
    }

    /** Components that hardly differ would only slow predictions down. */
    private int componentCount() {
        int level = (int) Arrays.stream(HETEROGENEITY_STEPS)
                .filter(step -> !(curvature.heterogeneity() < step))
                .count();
        int wanted = Math.min(COMPONENTS[level], COMPONENTS[curvature.influence().length == 1 ? 2 : 3]);
        int least = wanted > 1 && budget.states(SiteMode.HELD) >= 2 ? 2 : 1;
        int count = Integer.highestOneBit(Math.max(least, Math.min(wanted, budget.states(posterior.sites()))));
        if (count < Math.min(wanted, COMPONENTS[1])) {
            shortcuts.add(Shortcut.FEWER_COMPONENTS);
        }
        return count;
    }
}
