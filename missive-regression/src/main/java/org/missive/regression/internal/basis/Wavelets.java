package org.missive.regression.internal.basis;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.json.JsonObject;

/**
 * The periodic Daubechies wavelets with five vanishing moments, at any x, as in Wand and Ormerod (2011), "Penalized
 * wavelets: embedding wavelets into semiparametric regression": exact on a grid of 2¹⁴ points and linear between them.
 *
 * <p>The wavelets of all levels are sums of the finest level's scaling functions, of which at most ten are non-zero at
 * any point. So those are the basis, and the inverse wavelet transform is applied to sums rather than to rows. The
 * copies that wrap around the ends are functions of their own. Beyond the range, every function keeps its end value.
 */
public final class Wavelets implements Basis {
    private static final int GRID_LEVELS = 14;
    private static final double[] FILTER = {
        0.160102397974,
        0.603829269797,
        0.724308528438,
        0.138428145901,
        -0.242294887066,
        -0.032244869585,
        0.077571493840,
        -0.006241490213,
        -0.012580752000,
        0.003335725285
    };
    private static final int WINDOW = 3 * Strip.CUBIC;

    /** How many cells before a point's own its window starts. */
    private static final int BEHIND = FILTER.length - 1;

    private final double[] range;
    private final int levels;
    private final int pointsPerCell;
    private final double[] scaling;

    public Wavelets(double[] range, int levels) {
        if (levels < 1 || levels > GRID_LEVELS) {
            throw new IllegalArgumentException("wavelets cannot have " + levels + " levels");
        }
        this.range = range;
        this.levels = levels;
        pointsPerCell = 1 << (GRID_LEVELS - levels);
        // Long enough not to wrap, with two empty cells before the function starts.
        double[] table = new double[WINDOW + 2];
        table[2] = Math.sqrt(1 << GRID_LEVELS);
        for (int level = levels; level < GRID_LEVELS; level++) {
            table = refined(table);
        }
        scaling = table;
    }

    private static double[] refined(double[] coarse) {
        double[] fine = new double[2 * coarse.length];
        for (int j = 0; j < coarse.length; j++) {
            for (int k = 0; coarse[j] != 0 && k < FILTER.length; k++) {
                fine[(2 * j + k) % fine.length] += FILTER[k] * coarse[j];
            }
        }
        return fine;
    }

    /** The weights of the function that is one everywhere. */
    public double[] constant() {
        return Vectors.filled(size(), 1 / Math.sqrt(1 << levels));
    }

    /** The weights of the wavelets, the coarsest first. Each has a mean square of one over the range. */
    public List<double[]> wavelets() {
        List<double[]> wavelets = new ArrayList<>();
        for (int count = 1; count < 1 << levels; count *= 2) {
            for (int j = 0; j < count; j++) {
                double[] weights = new double[2 * count];
                for (int k = 2 - FILTER.length; k <= 1; k++) {
                    weights[Math.floorMod(2 * j + k, weights.length)] += (k % 2 == 0 ? 1 : -1) * FILTER[1 - k];
                }
                while (weights.length < 1 << levels) {
                    weights = refined(weights);
                }
                double[] unwrapped = new double[size()];
                for (int i = 0; i < unwrapped.length; i++) {
                    unwrapped[i] = weights[Math.floorMod(i - BEHIND, weights.length)];
                }
                wavelets.add(unwrapped);
            }
        }
        return wavelets;
    }

    @Override
    public int size() {
        return (1 << levels) + WINDOW - 1;
    }

    @Override
    public List<double[]> ranges() {
        return List.of(range);
    }

    @Override
    public SparseVector at(double[] point, int derivative) {
        double[] values = new double[WINDOW];
        return SparseVector.run(evaluate(point[0], 0, WINDOW, values, 0), values);
    }

    /** Writes a part of a point's window, and returns the index of the first function written. */
    private int evaluate(double x, int from, int count, double[] values, int at) {
        double position = Math.max(0, Math.min((x - range[0]) / (range[1] - range[0]), 1)) * (1 << GRID_LEVELS);
        int below = Math.min((int) position, (1 << GRID_LEVELS) - 1);
        double share = position - below;
        for (int k = 0; k < count; k++) {
            int index = below % pointsPerCell + (BEHIND + 2 - from - k) * pointsPerCell;
            values[at + k] = scaling[index] + share * (scaling[index + 1] - scaling[index]);
        }
        return below / pointsPerCell + from;
    }

    @Override
    public List<Strip> strips(int first, List<double[]> inputs) {
        return IntStream.range(0, WINDOW / Strip.CUBIC)
                .<Strip>mapToObj(k -> new Part(this, first, Strip.CUBIC * k, inputs.get(0)))
                .toList();
    }

    private record Part(Wavelets basis, int first, int from, double[] x) implements Strip {

        @Override
        public int width() {
            return CUBIC;
        }

        @Override
        public void fill(int firstRow, int count, int[] columns, double[] values) {
            for (int r = 0; r < count; r++) {
                columns[r] = first + basis.evaluate(x[firstRow + r], from, CUBIC, values, CUBIC * r);
            }
        }
    }

    @Override
    public JsonObject json() {
        return new JsonObject().put("kind", "wavelets").put("range", range).put("levels", levels);
    }
}
