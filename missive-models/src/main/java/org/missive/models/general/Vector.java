package org.missive.models.general;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.program.Op;

/** A number for each index of a plate, taken as one value. */
public final class Vector extends Quantity<Vector> {
    private final Plate along;

    Vector(Makeup entry, Plate along) {
        super(entry);
        this.along = along;
    }

    /** Joins numbers, one for each index of a plate. */
    public static Vector of(Plate along, Real... entries) {
        return join(
                along,
                Arrays.stream(entries)
                        .<UnaryOperator<Real>>map(entry -> index -> entry)
                        .toList(),
                IntStream.rangeClosed(0, entries.length).toArray());
    }

    /** Returns a constant vector. */
    public static Vector of(Plate along, double... entries) {
        return along.model().constant(entries, along).along(along);
    }

    /** Joins vectors end to end, along a plate that is as long as all of them. */
    public static Vector concatenate(Plate along, Vector... parts) {
        int[] starts = new int[parts.length + 1];
        IntStream.range(0, parts.length).forEach(part -> starts[part + 1] = starts[part] + parts[part].along.size());
        return join(
                along,
                Arrays.stream(parts)
                        .<UnaryOperator<Real>>map(
                                part -> index -> new Real(part.makeup().with(part.along.counter(), index.makeup())))
                        .toList(),
                starts);
    }

    private static Vector join(Plate along, List<UnaryOperator<Real>> parts, int[] starts) {
        if (starts[parts.size()] != along.size()) {
            throw new BadInputException(
                    "plate " + along,
                    "it has " + along.size() + " indices but the vector has "
                            + Words.count(starts[parts.size()], "value"));
        }
        return pick(along.index(), parts, starts, 0, parts.size()).along(along);
    }

    private static Real pick(Real index, List<UnaryOperator<Real>> parts, int[] starts, int from, int to) {
        int middle = (from + to) / 2;
        return to - from == 1
                ? parts.get(from).apply(index.plus(-starts[from]))
                : index.below(Real.of(starts[middle]))
                        .ifElse(pick(index, parts, starts, from, middle), pick(index, parts, starts, middle, to));
    }

    /** Returns the plate that the vector runs along. */
    public Plate along() {
        return along;
    }

    /** Returns the entries, as numbers that are also in the vector's plate. */
    public Real entries() {
        return new Real(makeup());
    }

    /** Returns the sum of two vectors along one plate. */
    public Vector plus(Vector other) {
        return entries().plus(other.entriesAlong(along)).along(along);
    }

    /** Returns the inner product of two vectors along one plate. */
    public Real dot(Vector other) {
        return new Real(Makeup.apply(
                Op.INNER_PRODUCT,
                List.of(whole(), other.entriesAlong(along).along(along).whole())));
    }

    /** Returns the sum of the entries. */
    public Real sum() {
        return new Real(Makeup.apply(Op.SUM, List.of(whole())));
    }

    Real entriesAlong(Plate expected) {
        if (!expected.equals(along)) {
            throw new BadInputException(
                    "an expression",
                    "it combines a vector along " + along + " with one along " + expected + "; use one plate for both");
        }
        return entries();
    }

    @Override
    Makeup whole() {
        return makeup().over(along, along.counter());
    }

    @Override
    Vector like(Makeup other) {
        return new Vector(other, along);
    }
}
