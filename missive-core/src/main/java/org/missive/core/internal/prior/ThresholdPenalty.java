package org.missive.core.internal.prior;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Capability;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.graph.Traits;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.CovarianceNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.shrinkage.Peaked;
import org.missive.core.internal.shrinkage.PenalizedSquares;
import org.missive.core.internal.shrinkage.SpikedNormal;
import org.missive.core.internal.shrinkage.Threshold;

/**
 * A penalty that sets coefficients to exactly zero. The rest of the graph says exp(rᵀu − ½ uᵀQu) of them, with all other
 * coefficients integrated out, and an estimate û solves those {@link PenalizedSquares}. The site pins its zeros, and
 * gives each other coefficient the penalty's local quadratic approximation (Fan and Li 2001), a ridge with precision
 * (r − Qû)ⱼ/ûⱼ. The mean is then û, and the covariance allows nothing for the choice of zeros.
 */
public final class ThresholdPenalty extends NormalSites {
    public static final Traits TRAITS = Traits.of("terms with a penalty")
            .without(
                    "a term with a penalty has no prior, and takes its criterion in the formula, as in criterion=\"gcv\"",
                    Capability.MOMENT_MATCHING,
                    Capability.RESTRICTED_LIKELIHOOD,
                    Capability.LIKELIHOOD,
                    Capability.PREDICTION_CRITERION,
                    Capability.CONDITIONAL_DRAWS,
                    Capability.MIXTURE_BOUND,
                    Capability.INDEPENDENT_TERMS,
                    Capability.EXACT_DENSITY)
            .without(
                    "a penalty's path needs all the rows at once; write prior=\"laplace-zero\" instead",
                    Capability.ADDITIVE);

    private static final double PINNED = 1e5; // the inverse standard deviation that holds a coefficient at zero

    /** A coefficient that the penalty leaves alone keeps this precision, so that separated data have a finite fit. */
    private static final double LEAST_PRECISION = 1e-3;

    private final Threshold threshold;
    private final Slot<Choice> choice =
            () -> new Choice(new double[indices.length], Vectors.filled(indices.length, PINNED * PINNED), null);

    /**
     * An estimate, and the precisions that lead to it.
     *
     * @param noise the variance that the precisions are divided by, as the squared residuals are; or null
     */
    public record Choice(
            double[] values, double[] precisions, @Nullable CovarianceNode noise) {
        /** The choice of a minimum of some squares, which were found at a state. */
        public static Choice of(
                PenalizedSquares squares, double[] values, @Nullable CovarianceNode noise, State state) {
            double[] precisions = squares.gradient(values);
            double unit = unit(noise, state);
            Arrays.setAll(
                    precisions,
                    j -> (values[j] == 0
                                    ? PINNED * Math.max(squares.curvature(j), 1)
                                    : Math.max(precisions[j] / values[j], LEAST_PRECISION))
                            / unit);
            return new Choice(values, precisions, noise);
        }

        /** The mean of one over a variance, or one if there is none. */
        public static double unit(@Nullable CovarianceNode noise, State state) {
            return noise == null ? 1 : state.get(noise).meanInverse(0, 0);
        }
    }

    /** What a solved state says of the coefficients, and the belief that goes with any values of them. */
    public record View(PenalizedSquares squares, Function<double[], Gaussian> given) {}

    public ThresholdPenalty(CoefficientNode coefficients, int[] indices, Threshold threshold) {
        super(coefficients, indices);
        this.threshold = threshold;
    }

    /** Where a state holds the choice. Until one is made, all coefficients are zero. */
    public Slot<Choice> choice() {
        return choice;
    }

    @Override
    public String description() {
        return "";
    }

    /** After the common part comes a one for each coefficient that is not zero. */
    @Override
    public double[] initial() {
        return uniform(4.0 * indices.length, indices.length);
    }

    /** The view from a state whose coefficients are up to date. Its beliefs are point masses. */
    public View view(State state) {
        int n = indices.length;
        double[] site = state.get(this);
        Gaussian belief = state.get(coefficients);
        double[] mean = pick(whole(), belief.mean());
        double[] marginal = Cholesky.inPlace(pick(whole(), belief::covariance)).inverse();
        double[] precision = marginal.clone();
        double[] shift = Matrices.apply(marginal, mean);
        for (int j = 0; j < n; j++) {
            precision[j * n + j] -= site[j];
        }
        return new View(new PenalizedSquares(precision, shift, threshold), values -> {
            SparseVector push = new SparseVector(indices, Matrices.apply(marginal, Vectors.along(values, -1, mean)));
            double[] moved = Vectors.along(belief.mean(), 1, response(coefficients, belief, push));
            return new Gaussian(
                    belief.factor(),
                    moved,
                    coefficients
                            .transform()
                            .toLocal(moved, coefficients.pattern().rootStart()),
                    /* collapsed= */ true);
        });
    }

    /** The objective is that of the normal prior with these precisions. */
    @Override
    Match match(State state) {
        Choice chosen = state.get(choice);
        double[] site = new double[own + indices.length];
        double value = 0;
        for (int j = 0; j < indices.length; j++) {
            site[j] = Choice.unit(chosen.noise(), state) * chosen.precisions()[j];
            site[own + j] = chosen.values()[j] == 0 ? 0 : 1;
            value += 0.5 * (Math.log(site[j]) - Normal.LOG_TWO_PI);
        }
        return new Match(site, value + coefficientTerms(state, site));
    }

    @Override
    public boolean selects() {
        return true;
    }

    @Override
    public Peaked marginal(State state, int j) {
        Gaussian belief = state.get(coefficients);
        return new SpikedNormal(
                Math.rint(state.get(this)[own + j]),
                belief.mean()[indices[j]],
                belief.covariance(indices[j], indices[j]));
    }

    /** The number that are not zero, which for L1 is unbiased (Zou, Hastie and Tibshirani 2007). */
    @Override
    public double effectiveDegrees(State state) {
        return Math.rint(
                Arrays.stream(state.get(this), own, own + indices.length).sum());
    }

    @Override
    List<Edge<?>> otherEdges() {
        return List.of();
    }

    @Override
    double otherTerms(State state, double[] site) {
        return 0;
    }

    @Override
    public Traits traits() {
        return TRAITS;
    }
}
