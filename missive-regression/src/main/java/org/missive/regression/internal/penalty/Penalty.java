package org.missive.regression.internal.penalty;

import org.missive.core.internal.node.CoefficientNode;
import org.missive.data.internal.json.JsonObject;

/** The prior of a term's penalized coefficients, frozen. */
public interface Penalty {

    /**
     * Makes this prior's part of a graph.
     *
     * @param indices the model coefficients that it is on
     * @param name the curve's name, from which its standard deviations take theirs
     */
    Penalized attach(CoefficientNode coefficients, int[] indices, String name);

    /** What the model file holds, with a "kind" that {@link Penalties#read} knows. */
    JsonObject json();
}
