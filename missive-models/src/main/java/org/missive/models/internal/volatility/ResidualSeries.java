package org.missive.models.internal.volatility;

import java.util.List;
import org.missive.core.internal.graph.Edge;
import org.missive.core.internal.graph.State;

/** A series of Gaussian residuals with mean zero, whose variances are set by a {@link ControlledVariance}. */
public interface ResidualSeries {
    /** The mean square of each residual; NaN where there is none. The array must not be changed. */
    double[] squares(State state);

    /** The messages of exp(−½ Σ precisionₜ residualₜ²) to the nodes that the residuals are made of. */
    List<Edge<?>> edges(ControlledVariance variance);
}
