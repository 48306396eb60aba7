package org.missive.core.internal.prior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;

/**
 * Normal coefficients whose log variances hⱼ = wⱼᵀη are linear in a second Gaussian node:
 *
 * <pre>log f = −½ Σⱼ (log 2π + hⱼ + uⱼ² exp(−hⱼ))</pre>
 *
 * The message to η is Laplace's approximation with the coefficients integrated out, which mean field is not: with
 * G = diag exp(h) and A = I − G^(−½) Cov(u) G^(−½), the slope in hⱼ is ½ (ûⱼ²/Gⱼⱼ − Aⱼⱼ) and the information is ½ Aⱼₖ².
 * The coefficients see the variances at the mean of η that this message leads to, so a refresh is a scoring step. Once the fit is over,
 * their spread is widened for that of η.
 */
public final class AdaptivePenalty extends NormalSites {
    public static final Traits TRAITS = Traits.of("adaptive smooths")
            .without(
                    "an adaptive smooth's variances are a curve, found by Laplace's approximation",
                    Capability.LIKELIHOOD,
                    Capability.PREDICTION_CRITERION,
                    Capability.CONDITIONAL_DRAWS,
                    Capability.MIXTURE_BOUND,
                    Capability.INDEPENDENT_TERMS,
                    Capability.EXACT_DENSITY);

    private static final double LONGEST_STEP = 2; // in log variance, over which Newton's step can be trusted

    private final CoefficientNode spline;
    private final List<double[]> rows;
    private final double start;
    private final int size;

    /**
     * Makes the penalty.
     *
     * @param rows each coefficient's w, which starts with a one
     * @param start the log variance to start from
     */
    public AdaptivePenalty(
            CoefficientNode coefficients, int[] indices, CoefficientNode spline, List<double[]> rows, double start) {
        super(coefficients, indices);
        this.spline = spline;
        this.rows = rows;
        this.start = start;
        size = spline.size();
    }

    @Override
    public String description() {
        return "laplace adaptive penalty";
    }

    /** After the common part come the η behind the precisions, the shift and the precision of the message to η, and its covariance. */
    @Override
    public double[] initial() {
        double[] site = uniform(Math.exp(-start), 2 * size * (1 + size));
        site[own] = start;
        site[own + size] = start;
        site[own + 2 * size] = 1;
        return site;
    }

    private double[] place(double[] site) {
        return Arrays.copyOfRange(site, own, own + size);
    }

    private double[] shift(double[] site) {
        return Arrays.copyOfRange(site, own + size, own + 2 * size);
    }

    private double[] information(double[] site) {
        return Arrays.copyOfRange(site, own + 2 * size, own + size * (2 + size));
    }

    @Override
    Match match(State state) {
        double[] old = state.get(this);
        double[] used = place(old);
        double[] information = information(state, old);
        double[] shift = Matrices.apply(information, used);
        double value = coefficientTerms(state, old);
        for (int j = 0; j < indices.length; j++) {
            Vectors.addScaled(shift, slope(state, old, j), rows.get(j));
            value += 0.5 * (Math.log(old[j]) - Normal.LOG_TWO_PI);
        }
        value -= Vectors.dot(used, Vectors.along(shift, -0.5, Matrices.apply(information, used)));
        double[] step = Vectors.along(mode(state, old, shift, information), -1, used);
        double longest = rows.stream()
                .mapToDouble(row -> Math.abs(Vectors.dot(row, step)))
                .reduce(LONGEST_STEP, Math::max);
        double[] site = new double[old.length];
        System.arraycopy(Vectors.along(used, LONGEST_STEP / longest, step), 0, site, own, size);
        System.arraycopy(shift, 0, site, own + size, size);
        System.arraycopy(information, 0, site, own + 2 * size, information.length);
        System.arraycopy(splineCovariance(state), 0, site, own + size * (2 + size), size * size);
        return new Match(withPrecisions(site), value + otherTerms(state, site));
    }

    /** The delta method: a change in η shifts the message to uⱼ by ûⱼ exp(−hⱼ) times the change in hⱼ. */
    @Override
    List<SparseVector> omittedSpread(State state) {
        double[] site = state.get(this);
        double[] mean = pick(whole(), state.get(coefficients).mean());
        Matrices.Spectrum spread = Matrices.spectrum(Arrays.copyOfRange(site, own + size * (2 + size), site.length));
        List<SparseVector> omittedSpread = new ArrayList<>();
        for (int k = 0; k < size; k++) {
            double[] change = Vectors.scaled(Math.sqrt(Math.max(spread.values()[k], 0)), spread.vectors()[k]);
            double[] shifts = new double[indices.length];
            Arrays.setAll(shifts, j -> site[j] * mean[j] * Vectors.dot(rows.get(j), change));
            omittedSpread.add(new SparseVector(indices, shifts));
        }
        return omittedSpread;
    }

    private double[] information(State state, double[] site) {
        int n = indices.length;
        double[] covariance = pick(whole(), state.get(coefficients)::covariance);
        double[] information = new double[size * size];
        double[] slack = new double[size * size];
        for (int j = 0; j < n; j++) {
            double[] mixed = new double[size];
            for (int k = 0; k < n; k++) {
                double entry = (j == k ? 1 : 0) - Math.sqrt(site[j] * site[k]) * covariance[j * n + k];
                Vectors.addScaled(mixed, 0.5 * entry * entry, rows.get(k));
            }
            double slope = slope(state, site, j);
            for (int at = 0; at < information.length; at++) {
                information[at] += rows.get(j)[at / size] * mixed[at % size];
                slack[at] -= slope * rows.get(j)[at / size] * rows.get(j)[at % size];
            }
        }
        // Where variances are too small to matter, the slope is all of the curvature, and steps without it overshoot.
        Matrices.Spectrum spectrum = Matrices.spectrum(slack);
        for (int k = 0; k < size; k++) {
            double[] vector = spectrum.vectors()[k];
            for (int at = 0; spectrum.values()[k] > 0 && at < information.length; at++) {
                information[at] += spectrum.values()[k] * vector[at / size] * vector[at % size];
            }
        }
        return information;
    }

    private double slope(State state, double[] site, int j) {
        return 0.5 * (site[j] * state.get(coefficients).meanSquare(indices[j]) - 1);
    }

    /** The mean of η once the old message is exchanged for a new one. */
    private double[] mode(State state, double[] old, double[] shift, double[] information) {
        double[] precision = Cholesky.inPlace(splineCovariance(state)).inverse();
        double[] total =
                Vectors.along(Matrices.apply(precision, state.get(spline).mean()), -1, shift(old));
        Vectors.addScaled(precision, -1, information(old));
        return Cholesky.inPlace(Vectors.along(precision, 1, information)).solve(Vectors.along(total, 1, shift));
    }

    private double[] splineCovariance(State state) {
        Gaussian belief = state.get(spline);
        double[] covariance = new double[size * size];
        Arrays.setAll(covariance, at -> belief.covariance(at / size, at % size));
        return covariance;
    }

    private double[] withPrecisions(double[] site) {
        double[] place = place(site);
        for (int j = 0; j < indices.length; j++) {
            site[j] = Math.exp(-Vectors.dot(rows.get(j), place));
        }
        return site;
    }

    @Override
    public double[] between(double[] from, double[] to, double share) {
        return withPrecisions(super.between(from, to, share));
    }

    @Override
    List<Edge<?>> otherEdges() {
        return List.of(new Edge<>(spline, (state, inbox) -> {
            double[] shift = shift(state.get(this));
            double[] information = information(state.get(this));
            for (int a = 0; a < size; a++) {
                inbox.addShift(a, shift[a]);
                for (int b = a; b < size; b++) {
                    inbox.addPrecision(a, b, information[a * size + b]);
                }
            }
        }));
    }

    @Override
    double otherTerms(State state, double[] site) {
        double[] mean = state.get(spline).mean();
        double[] information = information(site);
        return Vectors.dot(mean, Vectors.along(shift(site), -0.5, Matrices.apply(information, mean)))
                - 0.5 * Vectors.dot(information, splineCovariance(state));
    }

    @Override
    public Traits traits() {
        return TRAITS;
    }
}
