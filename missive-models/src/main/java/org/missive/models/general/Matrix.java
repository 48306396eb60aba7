package org.missive.models.general;

import java.util.Arrays;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.models.internal.program.Expr;
import org.missive.models.internal.program.Op;

/** A square matrix whose rows and columns both run along one plate. */
public final class Matrix extends Quantity<Matrix> {
    private final Plate along;

    Matrix(Makeup entry, Plate along) {
        super(entry);
        this.along = along;
    }

    /** Returns a constant matrix. */
    public static Matrix of(Plate along, double[][] rows) {
        int order = along.size();
        if (rows.length != order || Arrays.stream(rows).anyMatch(row -> row.length != order)) {
            throw new BadInputException("plate " + along, "a matrix along it must be " + order + " by " + order);
        }
        Plate cells = along.model().plate(along.name(), order * order);
        Real entries = along.model()
                .constant(Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray(), cells);
        return new Matrix(
                entries.at(cells, along.index().times(order).plus(column(along)))
                        .makeup(),
                along);
    }

    /** Returns the matrix with a vector on its diagonal and zeros elsewhere. */
    public static Matrix diagonal(Vector diagonal) {
        Plate along = diagonal.along();
        return new Matrix(
                along.index()
                        .minus(column(along))
                        .ifElse(Real.of(0), diagonal.entries())
                        .makeup(),
                along);
    }

    private static Real column(Plate along) {
        return new Real(Makeup.of(along.model(), new Expr.Counter(along.column())));
    }

    /** Returns the plate that the rows and columns run along. */
    public Plate along() {
        return along;
    }

    /** Returns a multiple of this matrix. */
    public Matrix times(Real scale) {
        return like(new Real(makeup()).times(scale).makeup());
    }

    /** Returns this matrix times a vector along the same plate. */
    public Vector times(Vector vector) {
        Makeup byColumn = vector.entriesAlong(along)
                .makeup()
                .with(along.counter(), column(along).makeup());
        return new Vector(
                Makeup.apply(
                        Op.INNER_PRODUCT,
                        List.of(makeup().over(along, along.column()), byColumn.over(along, along.column()))),
                along);
    }

    @Override
    Makeup whole() {
        return makeup().over(along, along.column()).over(along, along.counter());
    }

    @Override
    Matrix like(Makeup other) {
        return new Matrix(other, along);
    }
}
