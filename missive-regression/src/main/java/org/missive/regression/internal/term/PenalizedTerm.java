package org.missive.regression.internal.term;

import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.Frame;
import org.missive.data.internal.json.JsonObject;
import org.missive.regression.internal.variable.FrozenVariable;

/**
 * A term whose coefficients are held back by a prior with parameters of its own, frozen on the training data. It does
 * not know where it lies among the coefficients, or in which predictor. {@link PenalizedTerms} lists the kinds.
 */
public interface PenalizedTerm {

    /** The data columns that it reads. */
    Set<String> columns();

    /** The number of curves. Each has a copy of the form's coefficients, and a penalty of its own. */
    default int curves() {
        return 1;
    }

    /** The name of a curve, as mgcv gives it. */
    String name(int curve);

    /** The labels of the variables that a curve is a function of. */
    List<String> variables();

    /** The factor with a curve for each level, or the number that the curve multiplies. */
    default @Nullable FrozenVariable by() {
        return null;
    }

    /** What the basis is multiplied by to give the curve in its predictor's units. */
    default double unit() {
        return 1;
    }

    MixedModelForm form();

    /** The size of a curve as users count it: the option k, where there is one. */
    int size();

    /** The labels of linear terms whose coefficients come under this term's penalty. */
    default List<String> linearTerms() {
        return List.of();
    }

    /** The design's strips for a frame, with local columns counted from {@code first}. */
    List<Strip> strips(Frame frame, int first);

    /** Tells the rows of a frame that lie beyond the training data. */
    default IntPredicate outside(Frame frame) {
        return row -> false;
    }

    /** What the model file holds, with a "kind" that {@link PenalizedTerms#read} knows. */
    JsonObject json();
}
