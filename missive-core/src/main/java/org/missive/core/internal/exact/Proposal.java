package org.missive.core.internal.exact;

import java.util.List;
import org.missive.core.internal.linalg.Cholesky;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Randomness;

/** A multivariate Student's t for the hyperparameters' coordinates. Its tails are heavier than their posterior's. */
record Proposal(double[] centre, Cholesky spread) {
    private static final double DEGREES = 5; // of Student's t, whose tails then cover the posterior's
    private static final double LEAST_VARIANCE = 1e-8; // in coordinates: keeps the covariance positive

    /** Fits some points. A little variance is added, so that they need not span the space. */
    static Proposal of(List<double[]> points) {
        int n = points.get(0).length;
        double[] centre = new double[n];
        points.forEach(point -> Vectors.addScaled(centre, 1.0 / points.size(), point));
        double[] covariance = Matrices.diagonal(Vectors.filled(n, LEAST_VARIANCE));
        double kept = points.size() / (points.size() + 5.0 * n);
        for (double[] point : points) {
            double[] gap = Vectors.along(point, -1, centre);
            for (int at = 0; at < covariance.length; at++) {
                covariance[at] += (at / n == at % n ? 1 : kept) * gap[at / n] * gap[at % n] / points.size();
            }
        }
        return new Proposal(centre, Cholesky.inPlace(covariance));
    }

    double[] draw(Randomness random) {
        return Vectors.along(centre, Math.sqrt(DEGREES / random.chiSquared(DEGREES)), step(random));
    }

    /** A normal move with this spread. */
    double[] step(Randomness random) {
        return spread.timesLower(random.normals(centre.length));
    }

    /** The log density, up to a constant. */
    double logDensity(double[] place) {
        double[] white = Vectors.along(place, -1, centre);
        spread.solveLower(white);
        return -0.5 * (DEGREES + centre.length) * Math.log1p(Vectors.dot(white, white) / DEGREES);
    }
}
