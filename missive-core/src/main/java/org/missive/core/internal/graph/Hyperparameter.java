package org.missive.core.internal.graph;

import org.missive.core.internal.math.Randomness;

/**
 * A node whose belief can be placed by a few unconstrained coordinates. Methods differ in what they do with these
 * nodes: fit a mean-field belief, hold a point, or integrate over points.
 */
public interface Hyperparameter<I, B extends Belief> extends Node<I, B> {
    int dimension();

    double[] coordinates(B belief);

    /** A belief as spread out as the given one, at other coordinates. */
    B moved(B belief, double[] coordinates);

    /** A point mass. */
    B point(double[] coordinates);

    /** The gradient of the bound in the coordinates, with all other beliefs held. */
    double[] gradient(B belief, I inbox);

    /** A rough positive guess at minus the bound's second derivative in each coordinate. */
    double[] stiffness(B belief, I inbox);

    /** The coordinates of one draw from a belief. */
    double[] draw(B belief, Randomness random);

    /** A Newton step in the coordinates, bent to where it is likely to gain more. A short step stays as it is. */
    default double[] adjustedStep(double[] step) {
        return step;
    }
}
