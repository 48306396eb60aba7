package org.missive.models.internal.latent;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.Matrices;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.math.Logistic;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Workers;
import org.missive.models.internal.term.Simulation;

/** First guesses, from which message passing starts. */
public final class StartingValues {
    private static final int LLOYD_STEPS = 5; // of k-means: only a start is wanted
    private static final int ROTATION_STEPS = 200; // tens are usual, and only a start is wanted

    private StartingValues() {}

    /** Labels from 0, by k-means from seeds that are drawn far apart. There are fewer than asked for if there are few distinct rows. */
    public static int[] clusters(Scaled data, int count, Randomness random) {
        double[][] rows = IntStream.range(0, data.rows()).mapToObj(data::filled).toArray(double[][]::new);
        int[] labels = new int[rows.length];
        double[] distances = Vectors.filled(rows.length, 1e100);
        for (int label = 0; label < count && Vectors.sum(distances) > 0; label++) {
            claim(rows, rows[Simulation.category(distances, 0, rows.length, random)], label, labels, distances);
        }
        for (int step = 0; step < LLOYD_STEPS; step++) {
            double[][] sums = new double[count][data.columns()];
            int[] sizes = new int[count];
            for (int row = 0; row < rows.length; row++) {
                Vectors.addScaled(sums[labels[row]], 1, rows[row]);
                sizes[labels[row]]++;
            }
            Arrays.fill(distances, 1e100);
            IntStream.range(0, count)
                    .filter(label -> sizes[label] > 0)
                    .forEach(label ->
                            claim(rows, Vectors.scaled(1.0 / sizes[label], sums[label]), label, labels, distances));
        }
        return compact(labels);
    }

    private static void claim(double[][] rows, double[] centre, int label, int[] labels, double[] distances) {
        for (int row = 0; row < rows.length; row++) {
            double distance = 0;
            for (int j = 0; j < centre.length; j++) {
                distance += (rows[row][j] - centre[j]) * (rows[row][j] - centre[j]);
            }
            labels[row] = distance < distances[row] ? label : labels[row];
            distances[row] = Math.min(distance, distances[row]);
        }
    }

    /** Renumbers labels so that none is unused and the commonest is first. */
    static int[] compact(int[] labels) {
        int[] sizes = new int[count(labels)];
        Arrays.stream(labels).forEach(label -> sizes[label]++);
        List<Integer> order = IntStream.range(0, sizes.length)
                .boxed()
                .sorted(Comparator.comparingInt(label -> -sizes[label]))
                .toList();
        int[] ranks = IntStream.range(0, sizes.length).map(order::indexOf).toArray();
        return Arrays.stream(labels).map(label -> ranks[label]).toArray();
    }

    public static int count(int[] labels) {
        return 1 + Arrays.stream(labels).max().orElse(0);
    }

    /** Orthonormal directions in which white rows are far from Gaussian: Hyvärinen (1999), "Fast and robust fixed-point algorithms for independent component analysis". */
    public static double[][] rotation(List<double[]> white, Randomness random) {
        int order = white.get(0).length;
        double[][] directions = orthonormal(Runs.split(random.normals(order * order), order));
        double alike = 0;
        for (int step = 0; step < ROTATION_STEPS && alike < 1 - 1e-8; step++) {
            Workers.checkInterrupted();
            double[][] before = directions;
            double[][] after = orthonormal(Arrays.stream(before)
                    .map(direction -> improved(direction, white))
                    .toArray(double[][]::new));
            alike = IntStream.range(0, order)
                    .mapToDouble(k -> Math.abs(Vectors.dot(before[k], after[k])))
                    .min()
                    .orElse(1);
            directions = after;
        }
        return directions;
    }

    private static double[] improved(double[] direction, List<double[]> white) {
        double[] sum = new double[direction.length];
        for (double[] row : white) {
            double squashed = 2 * Logistic.cdf(2 * Vectors.dot(direction, row)) - 1;
            Vectors.addScaled(sum, squashed, row);
            Vectors.addScaled(sum, squashed * squashed - 1, direction);
        }
        return sum;
    }

    private static double[][] orthonormal(double[][] vectors) {
        Matrices.Spectrum spectrum = Matrices.spectrum(Subspace.squares(vectors, vectors.length));
        double[][] result = new double[vectors.length][vectors.length];
        for (int i = 0; i < vectors.length; i++) {
            for (int k = 0; k < vectors.length; k++) {
                Vectors.addScaled(
                        result[i],
                        Vectors.dot(vectors[i], spectrum.vectors()[k])
                                / Math.sqrt(Math.max(spectrum.values()[k], 1e-12)),
                        spectrum.vectors()[k]);
            }
        }
        return result;
    }
}
