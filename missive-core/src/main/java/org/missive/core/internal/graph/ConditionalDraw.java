package org.missive.core.internal.graph;

import org.missive.core.internal.math.Randomness;

/**
 * A fragment or node that takes its own turn in a Gibbs sweep, in which every belief is a point mass. A fragment draws
 * its latent variables and keeps them in the state, after which its messages must be those of the exact conditional. A
 * node draws itself.
 */
public interface ConditionalDraw {
    /** Draws given the rest of the state, and writes the result into it. */
    void draw(State state, Randomness random);
}
