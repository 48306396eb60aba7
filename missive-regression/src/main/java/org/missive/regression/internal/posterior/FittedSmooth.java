package org.missive.regression.internal.posterior;

import java.util.List;
import java.util.Map;
import org.missive.core.BadInputException;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.linalg.Vectors;
import org.missive.regression.Curve;
import org.missive.regression.Smooth;
import org.missive.regression.internal.basis.Basis;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.term.LinearTerm;
import org.missive.regression.internal.term.MixedModelForm;
import org.missive.regression.internal.variable.FrozenVariable;

/** The implementation of {@link Smooth}. */
public record FittedSmooth(Fitted fitted, Nodes.Curve curve) implements Smooth {
    public static List<FittedSmooth> of(Fitted fitted) {
        return fitted.nodes().curves().stream()
                .filter(curve -> curve.term().variables().size() == 1)
                .map(curve -> new FittedSmooth(fitted, curve))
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
    public Curve derivative() {
        return linear().derivative();
    }

    @Override
    public double[] grid(int points) {
        return linear().grid(points);
    }

    @Override
    public List<Point> band(double level, double... at) {
        return linear().band(level, at);
    }

    @Override
    public double[] samplingSd(double... at) {
        return linear().samplingSd(at);
    }

    @Override
    public Curve minus(Smooth other) {
        if (!(other instanceof FittedSmooth that)
                || !that.fitted.equals(fitted)
                || that.curve.predictor() != curve.predictor()
                || !that.curve.term().variables().equals(curve.term().variables())) {
            throw new BadInputException(
                    name() + " - " + other.name(),
                    "a contrast needs two curves of one variable in one fit; choose another");
        }
        SparseVector levels = levelEffect().plus(-1, that.levelEffect());
        double unit = that.curve.term().equals(curve.term()) ? curve.predictor().scale() : 0;
        LinearCurve.Weights difference =
                (x, order) -> weights(x, order).plus(-1, that.weights(x, order)).plus(order == 0 ? unit : 0, levels);
        return new LinearCurve(fitted, name() + " - " + other.name(), roughest(that), difference, 0);
    }

    private LinearCurve linear() {
        return new LinearCurve(fitted, name(), basis(), this::weights, 0);
    }

    /** The weights on the local coefficients that give a derivative of the curve at a point. */
    public SparseVector weights(double x, int order) {
        return weights(curve, new double[] {x}, order);
    }

    static SparseVector weights(Nodes.Curve curve, double[] point, int order) {
        SparseVector own = MixedModelForm.shifted(
                curve.term().form().basis().at(point, order), curve.place().local());
        double unit = curve.predictor().scale() * curve.term().unit();
        return new SparseVector(own.indices(), Vectors.scaled(unit, own.values()));
    }

    private Basis basis() {
        return curve.term().form().basis();
    }

    private Basis roughest(FittedSmooth other) {
        return other.basis().derivatives() < basis().derivatives() ? other.basis() : basis();
    }

    /** This curve's level in the main effect of its factor, if the model has one. */
    private SparseVector levelEffect() {
        FrozenVariable by = curve.term().by();
        List<LinearTerm> terms = curve.predictor().terms().linear();
        for (int t = 0; by != null && by.isFactor() && t < terms.size(); t++) {
            if (terms.get(t).product().label().equals(by.label())) {
                return SparseVector.of(curve.predictor().layout().linear(t).local() + curve.level(), 1);
            }
        }
        return SparseVector.of(Map.of());
    }

    @Override
    public String toString() {
        return name();
    }
}
