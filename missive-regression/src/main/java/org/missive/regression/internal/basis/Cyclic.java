package org.missive.regression.internal.basis;

import java.util.Arrays;
import java.util.List;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.json.JsonObject;

/** Cubic splines whose variable wraps around their range. The form makes the two ends join. */
public record Cyclic(CubicSplines splines) implements Basis {

    @Override
    public int size() {
        return splines.size();
    }

    @Override
    public List<double[]> ranges() {
        return splines.ranges();
    }

    @Override
    public int derivatives() {
        return splines.derivatives();
    }

    @Override
    public boolean isCyclic(int variable) {
        return true;
    }

    @Override
    public SparseVector at(double[] point, int derivative) {
        return splines.at(wrapped(point), derivative);
    }

    @Override
    public List<Strip> strips(int first, List<double[]> inputs) {
        return splines.strips(first, List.of(wrapped(inputs.get(0))));
    }

    private double[] wrapped(double[] x) {
        double[] range = ranges().get(0);
        double period = range[1] - range[0];
        return Arrays.stream(x)
                .map(value -> value - period * Math.floor((value - range[0]) / period))
                .toArray();
    }

    @Override
    public JsonObject json() {
        return splines.json().put("kind", "cyclic");
    }
}
