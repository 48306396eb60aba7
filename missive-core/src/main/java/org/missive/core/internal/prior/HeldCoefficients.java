package org.missive.core.internal.prior;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.graph.Slot;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.BlockFactor;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Normal;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Gaussian;
import org.missive.core.internal.node.Information;

/**
 * Makes some of the root's coefficients point estimates, as maximum likelihood needs. They sit at the values in this
 * slot or, if it is empty, where the bound is highest; the other coefficients' belief is conditional on them.
 *
 * <p>The point mass is the limit of a normal prior that follows the mean, whose term of the bound cancels its entropy.
 */
public final class HeldCoefficients implements Fragment, Slot<double[]> {
    private static final double RIGID = 1e30; // a precision that no data can move

    private final CoefficientNode coefficients;
    private final int[] indices;
    private final UnaryOperator<Information> kept;

    /** Takes model coefficients, in increasing order. */
    public HeldCoefficients(CoefficientNode coefficients, int[] indices) {
        this(coefficients, indices, UnaryOperator.identity());
    }

    /** Also takes the part of the precision that the other coefficients' belief may keep. */
    public HeldCoefficients(CoefficientNode coefficients, int[] indices, UnaryOperator<Information> kept) {
        this.coefficients = coefficients;
        this.indices = indices;
        this.kept = kept;
    }

    public CoefficientNode coefficients() {
        return coefficients;
    }

    public int[] indices() {
        return indices;
    }

    /** The entries of a whole model vector that belong to these coefficients. */
    public double[] pick(double[] model) {
        return Arrays.stream(indices).mapToDouble(index -> model[index]).toArray();
    }

    /** Their covariance under a belief in which they are free. */
    public double[] covariance(Gaussian free) {
        double[] covariance = new double[indices.length * indices.length];
        Arrays.setAll(covariance, k -> free.covariance(indices[k / indices.length], indices[k % indices.length]));
        return covariance;
    }

    @Override
    public double[] initial() {
        return new double[0];
    }

    @Override
    public List<Edge<?>> edges() {
        return indices.length == 0
                ? List.of()
                : List.of(new Edge<>(
                        coefficients, (state, inbox) -> inbox.restrict(total -> belief(total, state.get(this)))));
    }

    private Gaussian belief(Information total, double[] values) {
        double[] rigid = Matrices.diagonal(Vectors.filled(indices.length, RIGID));
        Information confined = kept.apply(total);
        BlockFactor factor = confined.plus(indices, rigid).factor();
        if (values.length == 0) {
            return total.belief(factor, total.belief().mean());
        }
        BlockFactor conditional =
                confined.equals(total) ? factor : total.plus(indices, rigid).factor();
        double[] mean = new double[coefficients.size()];
        new SparseVector(indices, values).addTo(mean, 0, 1);
        return total.belief(factor, Vectors.along(mean, 1, total.solve(conditional, total.slope(mean))));
    }

    @Override
    public double expectedLogFactor(State state) {
        return 0.5
                * indices.length
                * (Math.log(RIGID)
                        - Normal.LOG_TWO_PI
                        - (state.get(coefficients).collapsed() ? 0 : 1));
    }
}
