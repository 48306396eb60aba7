package org.missive.models.internal.statespace;

import org.hipparchus.linear.RealMatrix;
import org.missive.core.internal.chain.BandedGaussian;
import org.missive.core.internal.linalg.Vectors;

/** The sum of E (Mv − target)(Mv − target)ᵀ over runs v of a chain. Means go through M first, to keep their digits. */
final class Scatter {
    private final RealMatrix map;
    private final double[] covariances;
    private final double[] squares;

    Scatter(RealMatrix map) {
        this.map = map;
        covariances = new double[map.getColumnDimension() * map.getColumnDimension()];
        squares = new double[map.getRowDimension() * map.getRowDimension()];
    }

    void add(BandedGaussian chain, int start, double[] target) {
        Vectors.addScaled(covariances, 1, chain.covariances(start, map.getColumnDimension()));
        double[] error = Vectors.along(map.operate(chain.means(start, map.getColumnDimension())), -1, target);
        for (int k = 0; k < squares.length; k++) {
            squares[k] += error[k / error.length] * error[k % error.length];
        }
    }

    RealMatrix total() {
        return Dense.sandwich(map, Dense.square(covariances)).add(Dense.square(squares));
    }
}
