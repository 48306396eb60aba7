package org.missive.core.internal.integration;

import java.util.List;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;

/**
 * A map from scores, whose posterior is close to standard normal, to the hyperparameters' coordinates: each score is
 * stretched to its axis's own skew and tails, and the axes are added to the centre.
 *
 * @param axes a square matrix, with an axis in each column
 * @param quantiles for each axis, the distances along it at evenly spaced scores; beyond them it goes on straight
 */
public record SkewTransform(double[] centre, double[] axes, List<double[]> quantiles) {
    static final int KNOTS = 33; // part of the model file's format
    private static final double SPACING = 0.25; // normal scores between knots, which then span ±4

    public SkewTransform {
        if (axes.length != centre.length * centre.length
                || quantiles.size() != centre.length
                || quantiles.stream().anyMatch(knots -> knots.length != KNOTS)) {
            throw new IllegalArgumentException("the axes do not fit the centre");
        }
    }

    static double score(int knot) {
        return SPACING * (knot - 0.5 * (KNOTS - 1));
    }

    public double[] coordinates(double[] scores) {
        double[] distances = new double[scores.length];
        for (int j = 0; j < scores.length; j++) {
            int knot = knotBelow(scores[j]);
            distances[j] = quantiles.get(j)[knot] + (scores[j] - score(knot)) * stretch(j, knot);
        }
        double[] coordinates = Matrices.apply(axes, distances);
        Vectors.addScaled(coordinates, 1, centre);
        return coordinates;
    }

    /** The log Jacobian of the stretching; that of the axes is a constant. */
    double logStretch(double[] scores) {
        double sum = 0;
        for (int j = 0; j < scores.length; j++) {
            sum += Math.log(stretch(j, knotBelow(scores[j])));
        }
        return sum;
    }

    /** The same map, moved by the given distances along its axes. */
    SkewTransform shifted(double[] distances) {
        return new SkewTransform(Vectors.along(centre, 1, Matrices.apply(axes, distances)), axes, quantiles);
    }

    private double stretch(int axis, int knot) {
        return (quantiles.get(axis)[knot + 1] - quantiles.get(axis)[knot]) / SPACING;
    }

    private static int knotBelow(double score) {
        return Math.max(0, Math.min((int) ((score - score(0)) / SPACING), KNOTS - 2));
    }
}
