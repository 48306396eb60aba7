package org.missive.regression.internal.basis;

import java.util.List;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.json.JsonObject;

/** The basis of a term that has no columns of its own. */
public record NoBasis() implements Basis {

    @Override
    public int size() {
        return 0;
    }

    @Override
    public List<double[]> ranges() {
        return List.of();
    }

    @Override
    public SparseVector at(double[] point, int derivative) {
        return SparseVector.run(0, new double[0]);
    }

    @Override
    public List<Strip> strips(int first, List<double[]> inputs) {
        return List.of();
    }

    @Override
    public JsonObject json() {
        return new JsonObject().put("kind", "none");
    }
}
