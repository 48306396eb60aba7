package org.missive.regression;

/** How {@link Method#VMP}, {@link Method#ML} or {@link Method#GIBBS} divides the coefficients. Later releases may add constants. */
public enum Factorization {
    /** Not at all: they have one joint Gaussian. */
    NONE,
    /** Into a Gaussian for each term, for {@link Method#VMP} and {@link Method#ML}. Intervals are too narrow if terms are correlated. */
    TERMS,
    /** Into single coefficients of an orthogonalized design, which changes the speed and not the answer. */
    ROTATED
}
