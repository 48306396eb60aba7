package org.missive.models.general;

import java.util.List;
import java.util.stream.Stream;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Op;

/** A number: continuous, a count, or 0 and 1 for false and true. */
public final class Real extends Quantity<Real> {
    Real(Makeup makeup) {
        super(makeup);
    }

    /** Returns a constant. */
    public static Real of(double value) {
        return new Real(Makeup.of(null, new Expr.Literal(value)));
    }

    /** Returns the sum of any number of terms. */
    public static Real sum(List<Real> terms) {
        return terms.isEmpty()
                ? of(0)
                : new Real(Makeup.apply(Op.SUM, terms.stream().map(Real::makeup).toList()));
    }

    private Real apply(Op op, Real... others) {
        return new Real(Makeup.apply(
                op,
                Stream.concat(Stream.of(this), Stream.of(others))
                        .map(Real::makeup)
                        .toList()));
    }

    /** Returns this + other. */
    public Real plus(Real other) {
        return apply(Op.ADD, other);
    }

    /** Returns this + other. */
    public Real plus(double other) {
        return plus(of(other));
    }

    /** Returns this − other. */
    public Real minus(Real other) {
        return apply(Op.SUBTRACT, other);
    }

    /** Returns this × other. */
    public Real times(Real other) {
        return apply(Op.MULTIPLY, other);
    }

    /** Returns this × other. */
    public Real times(double other) {
        return times(of(other));
    }

    /** Returns this / other. */
    public Real dividedBy(Real other) {
        return apply(Op.DIVIDE, other);
    }

    /** Returns this to a power. */
    public Real pow(double exponent) {
        return apply(Op.POWER, of(exponent));
    }

    /** Returns the remainder, from 0, after division by a number. */
    public Real modulo(int divisor) {
        return apply(Op.MODULO, of(divisor));
    }

    /** Returns the exponential: the inverse of the log link. */
    public Real exp() {
        return apply(Op.EXP);
    }

    /** Returns the natural logarithm. */
    public Real log() {
        return apply(Op.LOG);
    }

    /** Returns the inverse of the logit link. */
    public Real inverseLogit() {
        return apply(Op.ILOGIT);
    }

    /** Returns the inverse of the probit link. */
    public Real inverseProbit() {
        return apply(Op.PHI);
    }

    /** Returns the inverse of the complementary log-log link. */
    public Real inverseCloglog() {
        return apply(Op.ICLOGLOG);
    }

    /** Returns 1 if this is below the other, and otherwise 0. */
    public Real below(Real other) {
        return apply(Op.BELOW, other);
    }

    /** Returns one value where this is not zero, and another where it is. */
    public Real ifElse(Real ifTrue, Real ifFalse) {
        return apply(Op.IF_ELSE, ifTrue, ifFalse);
    }

    /** Returns the values over a plate as one vector. If this is not in the plate, they are all the same. */
    public Vector along(Plate plate) {
        return new Vector(
                Makeup.of(makeup().entry(), List.of(makeup(), plate.index().makeup())), plate);
    }

    @Override
    Real like(Makeup other) {
        return new Real(other);
    }
}
