package org.missive.models.general;

/**
 * A likelihood of a vector of which only values are known. It need not be smooth. It is called from several threads at once.
 *
 * @see Model#sampled
 */
@FunctionalInterface
public interface SampledLikelihood {
    /** Returns the log likelihood, or minus infinity, of one row's vector. Rows count through the vector's plates in the order they were made, the last fastest. */
    double logAt(int row, double[] vector);
}
