package org.missive.regression.internal.variable;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.missive.data.internal.Column;

/**
 * The labels that occur in a column or, if it holds numbers or dates, its least and greatest values.
 *
 * @param labels empty unless it holds labels
 * @param logical whether those can only be FALSE and TRUE
 */
public record Extent(List<String> labels, boolean logical, double least, double greatest) implements Serializable {
    static Extent of(Column column) {
        if (column instanceof Column.Labels labels) {
            return new Extent(labels.present(), labels.isLogical(), Double.NaN, Double.NaN);
        }
        return of(column instanceof Column.Dates dates ? dates.values() : ((Column.Numbers) column).values());
    }

    static Extent of(double[] values) {
        double least = Double.POSITIVE_INFINITY;
        double greatest = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            least = value < least ? value : least;
            greatest = value > greatest ? value : greatest;
        }
        return new Extent(List.of(), /* logical= */ false, least, greatest);
    }

    Extent plus(Extent other) {
        return new Extent(
                Stream.concat(labels.stream(), other.labels.stream()).distinct().toList(),
                logical && other.logical,
                Math.min(least, other.least),
                Math.max(greatest, other.greatest));
    }
}
