package org.missive.regression.internal.variable;

import org.jspecify.annotations.Nullable;
import org.missive.data.internal.Frame;
import org.missive.data.internal.TableReader;
import org.missive.regression.internal.formula.Formula;

/** Reads from a file only what a model needs. */
public final class ModelColumns {
    private ModelColumns() {}

    /** The columns that a formula and its weights name. */
    public static Frame forFitting(TableReader reader, Formula formula, @Nullable String weights) {
        return reader.only(formula.reads().or(name -> name.equals(weights))).read();
    }
}
