package org.missive.regression.internal.term;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.missive.core.BadInputException;
import org.missive.data.internal.Frame;

/**
 * The run of columns in which each row has a curve.
 *
 * @param term what messages call the term that reads them
 */
record CurveColumns(List<String> names, String term) implements Serializable {

    /** The curves of a frame, with NaN in their gaps. */
    record Curves(List<double[]> columns, int rows) {
        double[] get(int row) {
            double[] curve = new double[columns.size()];
            Arrays.setAll(curve, point -> columns.get(point)[row]);
            return curve;
        }

        BitSet gaps(int row) {
            BitSet gaps = new BitSet();
            for (int point = 0; point < columns.size(); point++) {
                gaps.set(point, Double.isNaN(columns.get(point)[row]));
            }
            return gaps;
        }
    }

    Curves read(Frame frame) {
        List<double[]> columns =
                names.stream().map(name -> frame.numbers(name, term)).toList();
        for (int point = 0; point < names.size(); point++) {
            for (int row = 0; row < frame.rows(); row++) {
                if (Double.isInfinite(columns.get(point)[row])) {
                    throw new BadInputException(
                            frame.place(row),
                            names.get(point) + " is not a finite number; mend it, or leave the cell empty");
                }
            }
        }
        return new Curves(columns, frame.rows());
    }
}
