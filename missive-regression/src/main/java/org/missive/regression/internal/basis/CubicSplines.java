package org.missive.regression.internal.basis;

import java.util.List;
import org.missive.core.internal.linalg.SparseVector;
import org.missive.core.internal.rows.Strip;
import org.missive.data.internal.json.JsonObject;

/** Cubic B-splines on given knots, continued as straight lines beyond the boundary. Four are non-zero at any point. */
public final class CubicSplines implements Basis {
    private static final int CELLS = 1024; // of a lookup table, which takes the place of a search

    /** The distinct knots, boundaries included. */
    private final double[] knots;

    /**
     * For each piece, the 4 × 4 coefficients of its four splines in powers of the position within it. Piece 0 lies
     * left of the boundary, piece k between knots k − 1 and k, and the last right of the boundary.
     */
    private final double[] polynomials;

    private final double[] origins;
    private final double[] inverseWidths;
    private final int[] firstPieceOfCell = new int[CELLS + 1];
    private final double cellsPerUnit;

    public CubicSplines(double[] knots) {
        this.knots = knots;
        int last = knots.length;
        polynomials = new double[16 * (last + 1)];
        origins = new double[last + 1];
        inverseWidths = new double[last + 1];
        for (int piece = 1; piece < last; piece++) {
            if (!(knots[piece] > knots[piece - 1])) {
                throw new IllegalArgumentException("knots must increase");
            }
            origins[piece] = knots[piece - 1];
            inverseWidths[piece] = 1 / (knots[piece] - knots[piece - 1]);
            expand(piece);
        }
        extend(0, 1, 0);
        extend(last, last - 1, 1);
        cellsPerUnit = CELLS / (knots[last - 1] - knots[0]);
        for (int knot = 0; knot < last; knot++) {
            for (int cell = cell(knots[knot]) + 1; cell <= CELLS; cell++) {
                firstPieceOfCell[cell]++;
            }
        }
    }

    public double[] knots() {
        return knots;
    }

    @Override
    public int size() {
        return knots.length + 2;
    }

    @Override
    public List<double[]> ranges() {
        return List.of(new double[] {knots[0], knots[knots.length - 1]});
    }

    @Override
    public int derivatives() {
        return 2;
    }

    @Override
    public List<Strip> strips(int first, List<double[]> inputs) {
        return List.of(new SplineStrip(first, this, inputs.get(0)));
    }

    @Override
    public JsonObject json() {
        return new JsonObject().put("kind", "cubic").put("knots", knots);
    }

    @Override
    public SparseVector at(double[] point, int derivative) {
        return at(point[0], derivative);
    }

    /** Writes the four values at a point, and returns the index of the first of their splines. */
    public int evaluate(double x, double[] values, int at) {
        int piece = piece(x);
        double u = (x - origins[piece]) * inverseWidths[piece];
        double[] p = polynomials;
        int c = 16 * piece;
        values[at] = p[c] + u * (p[c + 1] + u * (p[c + 2] + u * p[c + 3]));
        values[at + 1] = p[c + 4] + u * (p[c + 5] + u * (p[c + 6] + u * p[c + 7]));
        values[at + 2] = p[c + 8] + u * (p[c + 9] + u * (p[c + 10] + u * p[c + 11]));
        values[at + 3] = p[c + 12] + u * (p[c + 13] + u * (p[c + 14] + u * p[c + 15]));
        return firstSpline(piece);
    }

    /** The splines' values, or a derivative of them, at a point. */
    public SparseVector at(double x, int derivative) {
        return at(piece(x), x, derivative);
    }

    /** As {@link #at(double, int)}, but a boundary belongs to the curved piece beside it. */
    public SparseVector inside(double x, int derivative) {
        return at(Math.max(1, Math.min(piece(x), knots.length - 1)), x, derivative);
    }

    private SparseVector at(int piece, double x, int derivative) {
        double u = (x - origins[piece]) * inverseWidths[piece];
        double[] values = new double[4];
        for (int k = 0; k < 4; k++) {
            for (int power = 3; power >= derivative; power--) {
                double factor = polynomials[16 * piece + 4 * k + power];
                for (int d = 0; d < derivative; d++) {
                    factor *= (power - d) * inverseWidths[piece];
                }
                values[k] = values[k] * u + factor;
            }
        }
        return SparseVector.run(firstSpline(piece), values);
    }

    /** A knot of the full sequence, in which each boundary stands four times. */
    double knot(int index) {
        return knots[Math.max(0, Math.min(index - 3, knots.length - 1))];
    }

    private int cell(double x) {
        return Math.max(0, Math.min((int) ((x - knots[0]) * cellsPerUnit), CELLS));
    }

    private int piece(double x) {
        int piece = firstPieceOfCell[cell(x)];
        while (piece < knots.length && x >= knots[piece]) {
            piece++;
        }
        return piece;
    }

    private int firstSpline(int piece) {
        return Math.max(0, Math.min(piece - 1, knots.length - 2));
    }

    /** The recurrence of Cox and de Boor, carried out on polynomials. */
    private void expand(int piece) {
        double width = knots[piece] - knots[piece - 1];
        double[][] splines = new double[5][4];
        splines[3][0] = 1;
        for (int degree = 1; degree <= 3; degree++) {
            for (int k = 3 - degree; k <= 3; k++) {
                int i = piece - 1 + k;
                double[] next = new double[4];
                addRamp(next, splines[k], origins[piece] - knot(i), width, knot(i + degree) - knot(i));
                double end = knot(i + degree + 1);
                addRamp(next, splines[k + 1], end - origins[piece], -width, end - knot(i + 1));
                splines[k] = next;
            }
        }
        for (int k = 0; k < 4; k++) {
            System.arraycopy(splines[k], 0, polynomials, 16 * piece + 4 * k, 4);
        }
    }

    /** Adds a polynomial times (level + rise × u)/span. */
    private static void addRamp(double[] target, double[] polynomial, double level, double rise, double span) {
        for (int power = 0; span > 0 && power < 4; power++) {
            target[power] += (level * polynomial[power] + (power > 0 ? rise * polynomial[power - 1] : 0)) / span;
        }
    }

    /** Makes an outer piece the tangent of an inner one at its end u. */
    private void extend(int outer, int inner, int u) {
        origins[outer] = knots[inner - 1 + u];
        inverseWidths[outer] = inverseWidths[inner];
        for (int k = 0; k < 4; k++) {
            int from = 16 * inner + 4 * k;
            double[] p = polynomials;
            p[16 * outer + 4 * k] = p[from] + u * (p[from + 1] + p[from + 2] + p[from + 3]);
            p[16 * outer + 4 * k + 1] = p[from + 1] + u * (2 * p[from + 2] + 3 * p[from + 3]);
        }
    }
}
