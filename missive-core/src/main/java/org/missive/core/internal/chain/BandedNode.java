package org.missive.core.internal.chain;

import java.util.Arrays;
import org.missive.core.internal.linalg.Matrices;

/**
 * A Gaussian vector whose precision is zero beyond a band. An autoregression has its order as the bandwidth,
 * and a chain of d-dimensional states, which is block tridiagonal, 2d − 1. A belief costs size × bandwidth².
 */
public final class BandedNode implements ChainNode<BandedNode.Inbox, BandedGaussian> {
    private final int size;
    private final int bandwidth;
    private final int cluster;

    public BandedNode(int size, int bandwidth) {
        this(size, bandwidth, size);
    }

    private BandedNode(int size, int bandwidth, int cluster) {
        if (size < 1 || bandwidth < 0) {
            throw new IllegalArgumentException("needs at least one entry, and a bandwidth of at least 0");
        }
        this.size = size;
        this.bandwidth = bandwidth;
        this.cluster = cluster;
    }

    /** The same node under naive mean field: its belief treats each run of so many entries as independent. */
    public BandedNode factorized(int entries) {
        return new BandedNode(size, bandwidth, entries);
    }

    /** A chain of states, in which entry k of the state at step t has the index t × dimension + k. */
    public static BandedNode ofStates(int steps, int dimension) {
        return new BandedNode(Math.multiplyExact(steps, dimension), 2 * dimension - 1);
    }

    @Override
    public int size() {
        return size;
    }

    @Override
    public BandedGaussian movedTo(BandedGaussian belief, double[] means) {
        return belief.movedTo(means);
    }

    @Override
    public Inbox emptyInbox() {
        return new Inbox(size, bandwidth);
    }

    @Override
    public BandedGaussian belief(Inbox inbox) {
        if (cluster >= size) {
            return new BandedGaussian(inbox.band, inbox.shift, bandwidth);
        }
        // The best product of clusters has the exact mean, and the precision's diagonal blocks.
        double[] blocks = inbox.band.clone();
        for (int i = 0; i < size; i++) {
            int row = i * (bandwidth + 1);
            Arrays.fill(blocks, row + Math.min(cluster - i % cluster, bandwidth + 1), row + bandwidth + 1, 0);
        }
        double[] mean = new BandedGaussian(inbox.band, inbox.shift, bandwidth).means(0, size);
        return new BandedGaussian(blocks, new double[size], bandwidth).movedTo(mean);
    }

    /** The sum of messages exp(shiftᵀx − ½ xᵀ precision x). Only the sum need be proper. */
    public static final class Inbox implements ChainInbox {
        private final double[] band;
        private final double[] shift;
        private final int bandwidth;

        private Inbox(int size, int bandwidth) {
            this.band = new double[Math.multiplyExact(size, bandwidth + 1)];
            this.shift = new double[size];
            this.bandwidth = bandwidth;
        }

        /** Adds to an entry of the precision and to its mirror image, which are stored as one. */
        public void addPrecision(int row, int column, double value) {
            band[BandedGaussian.place(row, column, bandwidth)] += value;
        }

        public void addShift(int index, double value) {
            shift[index] += value;
        }

        @Override
        public void addSite(int index, double moreShift, double precision) {
            shift[index] += moreShift;
            band[index * (bandwidth + 1)] += precision;
        }

        /** Adds a normal density, given by its mean and precision, on the run of entries from {@code start}. */
        public void addNormal(int start, double[] mean, double[] precision) {
            addBlock(start, 1, precision);
            double[] moreShift = Matrices.apply(precision, mean);
            for (int i = 0; i < mean.length; i++) {
                addShift(start + i, moreShift[i]);
            }
        }

        /** Adds a multiple of a symmetric matrix to the precision of the run of entries from {@code start}. */
        public void addBlock(int start, double scale, double[] symmetric) {
            int order = Matrices.order(symmetric);
            if (order > bandwidth + 1) {
                throw new IllegalArgumentException("the block is wider than the band");
            }
            for (int i = 0; i < order; i++) {
                for (int j = i; j < order; j++) {
                    band[(start + i) * (bandwidth + 1) + j - i] += scale * symmetric[i * order + j];
                }
            }
        }
    }
}
