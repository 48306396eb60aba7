package org.missive.regression.internal.posterior;

import java.util.List;
import org.missive.core.BadInputException;
import org.missive.core.Marginal;
import org.missive.core.internal.linalg.Vectors;
import org.missive.core.internal.util.Words;
import org.missive.regression.SmoothSurface;
import org.missive.regression.internal.graph.Nodes;

/** The implementation of {@link SmoothSurface}. */
public record FittedSurface(Fitted fitted, Nodes.Curve curve) implements SmoothSurface {

    public static List<FittedSurface> of(Fitted fitted) {
        return fitted.nodes().curves().stream()
                .filter(curve -> curve.term().variables().size() > 1)
                .map(curve -> new FittedSurface(fitted, curve))
                .toList();
    }

    @Override
    public String name() {
        return curve.name();
    }

    @Override
    public double edf() {
        return FittedTerm.edf(fitted, curve);
    }

    @Override
    public List<String> variables() {
        return curve.term().variables();
    }

    @Override
    public double[] grid(int variable, int points) {
        if (variable < 0 || variable >= variables().size()) {
            throw new BadInputException(
                    name(),
                    "it has no variable " + variable + "; give from 0 to "
                            + (variables().size() - 1));
        }
        return LinearCurve.grid(curve.term().form().basis().ranges().get(variable), points);
    }

    @Override
    public Marginal at(double... point) {
        if (point.length != variables().size() || !Double.isFinite(Vectors.maxAbs(point))) {
            throw new BadInputException(
                    name(),
                    "it needs a finite value for each of " + Words.list(variables()) + "; give those, in order");
        }
        return fitted.localMarginal(FittedSmooth.weights(curve, point, 0));
    }

    @Override
    public String toString() {
        return name();
    }
}
