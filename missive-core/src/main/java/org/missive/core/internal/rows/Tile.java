package org.missive.core.internal.rows;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.linalg.BlockMatrix;
import org.missive.core.internal.linalg.BlockPattern;

/** A few hundred consecutive rows of a design, small enough to stay in the processor's cache. */
public final class Tile {
    static final int ROWS = 256; // so that a tile stays in the processor's cache

    private final List<Strip> strips;
    private final BlockPattern pattern;
    private final int eliminated;
    private final int[][] columns;
    private final double[][] values;
    private final int predictors;
    private final int[] predictorOf;
    private final double[][] means;
    private final double[][] shifts;

    // Both are symmetric in a pair of predictors, and indexed by pairOf.
    private final double[][] covariances;
    private final double[][] precisions;

    // The first predictor's own arrays, which save a load in every row of a pass.
    private final double[] firstPrecisions;
    private final double[] firstShifts;

    private final double[] weighted = new double[Strip.CUBIC * ROWS];
    private final PanelEntries panelEntries;
    private final int[] entries = new int[ROWS];
    private int firstRow;
    private int count;

    /** Whether the rows have been found in the panels, which a pass that reads only means never needs. */
    private boolean located;

    Tile(Design design) {
        strips = design.strips();
        pattern = design.pattern();
        predictors = design.predictors();
        predictorOf = strips.stream().mapToInt(Strip::predictor).toArray();
        means = new double[predictors][ROWS];
        shifts = new double[predictors][ROWS];
        covariances = new double[pairOf(0, predictors)][ROWS];
        precisions = new double[covariances.length][ROWS];
        firstPrecisions = precisions[0];
        firstShifts = shifts[0];
        eliminated = design.eliminatedStrips();
        columns = new int[strips.size()][ROWS];
        values = new double[strips.size()][];
        Arrays.setAll(values, s -> new double[strips.get(s).width() * ROWS]);
        panelEntries = new PanelEntries(pattern, eliminated, strips.size());
    }

    void load(int first, int rows) {
        firstRow = first;
        count = rows;
        for (int s = 0; s < columns.length; s++) {
            strips.get(s).fill(first, rows, columns[s], values[s]);
        }
        located = false;
    }

    /** The index in the design of this tile's row zero. */
    public int firstRow() {
        return firstRow;
    }

    public int count() {
        return count;
    }

    /** Computes Cθ for local coefficients θ. */
    public void predict(double[] localMean) {
        for (double[] own : means) {
            Arrays.fill(own, 0);
        }
        for (int s = 0; s < columns.length; s++) {
            Kernels.addProduct(strips.get(s).width(), columns[s], values[s], localMean, means[predictorOf[s]], count);
        }
    }

    /** Computes Cθ and, of CΣCᵀ, the covariances of each row's predictors. */
    public void predict(double[] localMean, BlockMatrix covariance) {
        predict(localMean);
        for (double[] own : covariances) {
            Arrays.fill(own, 0);
        }
        for (int s = 0; s < columns.length; s++) {
            double[] source = s < eliminated ? covariance.panels() : covariance.root();
            for (int t = s; t < columns.length; t++) {
                int times = s != t && predictorOf[s] == predictorOf[t] ? 2 : 1;
                Kernels.addForm(
                        pair(s, t, values[s]),
                        source,
                        times,
                        covariances[pairOf(predictorOf[s], predictorOf[t])],
                        count);
            }
        }
    }

    /** A row's innermost eliminated block. */
    public int block(int r) {
        return pattern.blockOf(columns[0][r]);
    }

    /** One row times a local vector. */
    public double dot(int r, double[] local) {
        double sum = 0;
        for (int s = 0; s < columns.length; s++) {
            int width = values[s].length / ROWS;
            for (int k = 0; k < width; k++) {
                sum += values[s][width * r + k] * local[columns[s][r] + k];
            }
        }
        return sum;
    }

    public double mean(int r) {
        return means[0][r];
    }

    public double mean(int predictor, int r) {
        return means[predictor][r];
    }

    public double variance(int r) {
        return Math.max(covariances[0][r], 0);
    }

    public double covariance(int one, int other, int r) {
        double covariance = covariances[pairOf(one, other)][r];
        return one == other ? Math.max(covariance, 0) : covariance;
    }

    /** Sets the message exp(shift η − ½ precision η²) of a row, where η = cᵀθ. */
    public void send(int r, double precision, double shift) {
        firstPrecisions[r] = precision;
        firstShifts[r] = shift;
    }

    /** Sets the joint message of a row's predictors, whose precision is a full matrix by rows. */
    public void send(int r, double[] precision, double[] shift) {
        for (int k = 0; k < predictors; k++) {
            shifts[k][r] = shift[k];
            for (int l = k; l < predictors; l++) {
                precisions[pairOf(k, l)][r] = precision[k * predictors + l];
            }
        }
    }

    private static int pairOf(int one, int other) {
        int larger = Math.max(one, other);
        return larger * (larger + 1) / 2 + Math.min(one, other);
    }

    /** Adds Cᵀν, for the shifts ν sent so far, to a local vector that no other thread is using. */
    public void addShifts(double[] local) {
        for (int s = 0; s < columns.length; s++) {
            Kernels.addTransposed(
                    strips.get(s).width(), columns[s], 0, values[s], shifts[predictorOf[s]], local, count);
        }
    }

    /** Adds the rows' messages: to the shared panels and their shift, and to the chunk's own root and its shift. */
    void accumulate(double[] panels, double[] shift, double[] root, double[] rootShift) {
        for (int s = 0; s < columns.length; s++) {
            int width = strips.get(s).width();
            boolean inRoot = s >= eliminated;
            Kernels.addTransposed(
                    width,
                    columns[s],
                    inRoot ? pattern.rootStart() : 0,
                    values[s],
                    shifts[predictorOf[s]],
                    inRoot ? rootShift : shift,
                    count);
            for (int t = s; t < columns.length; t++) {
                if (t == s || predictorOf[t] != predictorOf[t - 1]) {
                    Kernels.weigh(
                            width, values[s], precisions[pairOf(predictorOf[s], predictorOf[t])], weighted, count);
                }
                Kernels.addOuter(pair(s, t, weighted), inRoot ? root : panels, count);
            }
        }
    }

    private Kernels.Pair pair(int s, int t, double[] left) {
        Strip first = strips.get(s);
        Strip second = strips.get(t);
        int stride = pattern.rootSize();
        boolean stationary = s >= eliminated && first.stationary() && second.stationary();
        if (s >= eliminated) {
            Kernels.rootEntries(columns[s], columns[t], pattern.rootStart(), stride, entries, stationary ? 1 : count);
        }
        if (s < eliminated && !located) {
            panelEntries.locate(columns, count);
            located = true;
        }
        int[] at = s < eliminated ? panelEntries.of(s, t) : entries;
        return new Kernels.Pair(first.width(), second.width(), stationary, left, values[t], at, stride);
    }
}
