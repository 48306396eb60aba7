package org.missive.models.internal.factor;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.State;
import org.missive.models.internal.belief.Field;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Tree;

/** The Gaussian vectors x of a {@link TableRows}, read as the moments of u = (1, x): the mean, and the lower triangle of u uᵀ row by row. */
final class Scores {
    private final @Nullable Field field;
    private final int[][] places;

    /** Writes one case's moments, but for their first entries, which are 1. */
    interface Reader {
        void read(int at, double[] first, double[] second);
    }

    Scores(List<Tree> leaves, MomentCompiler moments) {
        List<FieldMean> entries = leaves.stream().map(moments::gaussian).toList();
        for (int i = 0; i < entries.size(); i++) {
            for (int j = 0; j < i; j++) {
                moments.tie(entries.get(i), entries.get(j));
            }
        }
        this.field = entries.isEmpty() ? null : entries.get(0).node();
        this.places = entries.stream().map(FieldMean::places).toArray(int[][]::new);
    }

    Stream<Field> nodes() {
        return Stream.ofNullable(field);
    }

    Reader reader(State state) {
        if (field == null) {
            return (at, first, second) -> {};
        }
        Field.Moments belief = state.get(field);
        double[] means = belief.means();
        return (at, first, second) -> {
            for (int i = 0, pair = 1; i < places.length; i++) {
                int own = Columns.at(places[i], at);
                first[1 + i] = means[own];
                second[pair++] = means[own];
                for (int j = 0; j <= i; j++) {
                    second[pair++] = first[1 + i] * first[1 + j] + belief.covariance(own, Columns.at(places[j], at));
                }
            }
        };
    }

    /** Sends one case a multiple of a linear function of its moments. */
    void send(int at, double weight, double[] ofFirst, double[] ofSecond, Field.Quadratics inbox) {
        for (int i = 0, pair = 1; i < places.length; i++) {
            int own = Columns.at(places[i], at);
            inbox.linear()[own] += weight * (ofFirst[1 + i] + ofSecond[pair++]);
            for (int j = 0; j <= i; j++) {
                inbox.addProduct(own, Columns.at(places[j], at), weight * ofSecond[pair++]);
            }
        }
    }
}
