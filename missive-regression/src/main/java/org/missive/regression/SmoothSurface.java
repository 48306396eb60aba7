package org.missive.regression;

import java.util.List;
import org.missive.core.Marginal;

/** One fitted function of two or more variables, such as {@code s(x,y)} or {@code te(x,y)}. Only Missive implements it. */
public interface SmoothSurface {

    /** Returns its name. */
    String name();

    /** Returns its effective degrees of freedom. */
    double edf();

    /** Returns its variables, as the formula spells them. */
    List<String> variables();

    /** Returns evenly spaced values over the training data's range of one of its variables, counted from zero. */
    double[] grid(int variable, int points);

    /** Returns its posterior, on the link scale, at one value of each variable. */
    Marginal at(double... point);
}
