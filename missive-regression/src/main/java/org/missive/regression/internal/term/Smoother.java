package org.missive.regression.internal.term;

import java.util.List;
import org.missive.regression.internal.basis.Basis;
import org.missive.regression.internal.penalty.Penalty;

/** One way to make a smooth's functions: what a value of the option bs stands for. */
@FunctionalInterface
interface Smoother {

    /**
     * Functions, as weights on a basis.
     *
     * @param constant the function that is one everywhere
     * @param free the other unpenalized functions, centred over the data; with one variable, the straight line first
     */
    record Functions(Basis basis, double[] constant, List<double[]> free, List<double[]> penalized, Penalty penalty) {

        Functions under(Penalty other) {
            return new Functions(basis, constant, free, penalized, other);
        }
    }

    Functions functions(SmoothCall call);
}
