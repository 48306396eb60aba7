package org.missive.core.internal.sampling;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.FactorGraph;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.NotPositiveDefiniteException;
import org.missive.core.internal.linalg.QuadraticForm;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.node.CoefficientNode;
import org.missive.core.internal.node.Information;
import org.missive.core.internal.prior.GaussianPenalty;
import org.missive.core.internal.prior.GaussianPrior;

/**
 * The orthogonalized design of Fitriyani and Wand (2026), "Orthogonalized design matrices speed-ups of Bayesian
 * semiparametric regression". Each penalty's columns are first made orthogonal to the unpenalized ones, then turned so
 * that they are orthogonal to each other, which leaves their prior as it was. In the new coordinates z, with θ = Dz,
 * the rows' precision DᵀAD is diagonal but for the ties between penalties.
 */
final class Rotation {
    /** Beyond this size the eigenvectors cost more than they save. */
    private static final int MOST_COEFFICIENTS = 1000;

    private static final double COLLINEAR_SHARE = 1e-9; // of the first column's squared length

    final int size;
    final int[] free;
    final List<GaussianPenalty> penalties;

    /** The columns of D. Each stands at the index of one of its block's coefficients. */
    final double[][] directions;

    /** DᵀAD, row by row. */
    final double[][] precision;

    private Rotation(Information rows, List<GaussianPenalty> penalties) {
        this.penalties = penalties;
        size = rows.node().size();
        BitSet penalized = new BitSet();
        penalties.forEach(penalty -> Arrays.stream(penalty.starts()).forEach(penalized::set));
        free = IntStream.range(0, size).filter(index -> !penalized.get(index)).toArray();
        double[] dense = rows.dense();
        directions = new double[size][size];
        for (int j = 0; j < size; j++) {
            directions[j][j] = 1;
        }
        turn(free, dense);
        for (int j : free) {
            double[] image = Matrices.apply(dense, directions[j]);
            double length = Vectors.dot(image, directions[j]);
            if (!(length > COLLINEAR_SHARE * dense[0])) {
                throw new NotPositiveDefiniteException();
            }
            penalized.stream().forEach(k -> Vectors.addScaled(directions[k], -image[k] / length, directions[j]));
        }
        penalties.forEach(penalty -> turn(penalty.starts(), dense));
        precision = new double[size][];
        Arrays.setAll(precision, j -> pullBack(Matrices.apply(dense, directions[j])));
    }

    /** The rotation of a graph's coefficients, or null unless they are dense and each is free or has a lone variance. */
    public static @Nullable Rotation of(
            FactorGraph graph, CoefficientNode node, Fragment likelihood, QuadraticForm rows) {
        List<GaussianPenalty> penalties = new ArrayList<>();
        for (Fragment fragment : HyperparameterDraw.neighbours(graph, node)) {
            if (fragment instanceof GaussianPenalty penalty
                    && penalty.covariance().order() == 1) {
                penalties.add(penalty);
            } else if (!(fragment instanceof GaussianPrior) && !fragment.equals(likelihood)) {
                return null;
            }
        }
        try {
            return node.pattern().blocks() > 0 || node.size() > MOST_COEFFICIENTS
                    ? null
                    : new Rotation(Information.of(node, rows), penalties);
        } catch (NotPositiveDefiniteException collinear) {
            return null;
        }
    }

    /** Returns Dᵀ times a model vector. */
    double[] pullBack(double[] model) {
        double[] rotated = new double[size];
        Arrays.setAll(rotated, j -> Vectors.dot(directions[j], model));
        return rotated;
    }

    /** Returns Dz. */
    double[] toModel(double[] rotated) {
        double[] model = new double[size];
        for (int j = 0; j < size; j++) {
            Vectors.addScaled(model, rotated[j], directions[j]);
        }
        return model;
    }

    /** Solves Dz = θ. Within its own block, each direction is a unit vector orthogonal to the others. */
    double[] fromModel(double[] model) {
        double[] rotated = new double[size];
        penalties.forEach(penalty -> project(penalty.starts(), model, rotated));
        project(free, Vectors.along(model, -1, toModel(rotated)), rotated);
        return rotated;
    }

    private void project(int[] block, double[] model, double[] rotated) {
        for (int j : block) {
            for (int k : block) {
                rotated[j] += directions[j][k] * model[k];
            }
        }
    }

    private void turn(int[] block, double[] dense) {
        int n = block.length;
        double[][] before = Arrays.stream(block).mapToObj(j -> directions[j]).toArray(double[][]::new);
        double[] gram = new double[n * n];
        for (int a = 0; a < n; a++) {
            double[] image = Matrices.apply(dense, before[a]);
            for (int b = a; b < n; b++) {
                gram[a * n + b] = Vectors.dot(image, before[b]);
            }
        }
        Matrices.mirror(gram, n);
        double[][] vectors = n == 0 ? before : Matrices.spectrum(gram).vectors();
        for (int a = 0; a < n; a++) {
            directions[block[a]] = new double[size];
            for (int b = 0; b < n; b++) {
                Vectors.addScaled(directions[block[a]], vectors[a][b], before[b]);
            }
        }
    }
}
