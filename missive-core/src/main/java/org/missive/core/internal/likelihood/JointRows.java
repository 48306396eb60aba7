package org.missive.core.internal.likelihood;

import java.util.List;
import java.util.function.Function;
import org.missive.core.internal.density.JointDensity;
import org.missive.core.internal.density.JointRow;
import org.missive.core.internal.rows.Design;
import org.missive.core.internal.rows.Responses;
import org.missive.core.internal.rows.Tile;
import org.missive.core.internal.rule.JointVariational;

/**
 * The data of a likelihood with any number of linear predictors for each row.
 *
 * @param responses with the offsets of the first predictor
 * @param laterOffsets the offsets of each predictor after the first
 * @param family gives the density for values of the family's parameters that have no predictor
 * @param coupling the share of the cross terms between predictors that messages carry
 */
public record JointRows(
        Design design,
        Responses responses,
        List<double[]> laterOffsets,
        Function<double[], JointDensity> family,
        double coupling) {
    JointVariational rule() {
        return new JointVariational(predictors(), coupling);
    }

    int predictors() {
        return 1 + laterOffsets.size();
    }

    /** Puts a row's data into the scratch space, with the moments of its predictors as the tile last computed them. */
    void load(Tile tile, int r, JointRow row) {
        int index = tile.firstRow() + r;
        int size = row.predictors;
        responses.load(index, row.data);
        for (int k = 0; k < size; k++) {
            row.offsets[k] = k == 0 ? row.data.offset : laterOffsets.get(k - 1)[index];
            row.means[k] = tile.mean(k, r) + row.offsets[k];
            for (int l = 0; l < size; l++) {
                row.covariance[k * size + l] = tile.covariance(k, l, r);
            }
        }
    }

    /** Rough nanoseconds to score the rows and sum their messages, given how many parameters have no predictor. */
    double cost(int constants) {
        double averages = (1 + 2 * constants) * Math.pow(JointVariational.AVERAGE_NODES, laterOffsets.size());
        return 1.5 * design.cost() + (hasClosedForm(constants) ? 60 : 300 * averages) * design.rows();
    }

    private boolean hasClosedForm(int constants) {
        return constants == 0 && family.apply(new double[0]).average(new JointRow(predictors()));
    }
}
