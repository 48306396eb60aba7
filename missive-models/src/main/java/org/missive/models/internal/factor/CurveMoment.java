package org.missive.models.internal.factor;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Node;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.linalg.Vectors;
import org.missive.models.internal.belief.Scalars;
import org.missive.models.internal.belief.Tally;
import org.missive.models.internal.term.Columns;
import org.missive.models.internal.term.Monomial;
import org.missive.models.internal.term.Tree;

/** Any function of one scalar entry, averaged on its grid. The message is the function itself. */
final class CurveMoment implements Moment {
    private final Scalars node;
    private final Tree.Leaf leaf;
    private final Tree function;
    private final int cases;

    /** Null where the function is the same in every case. */
    private final @Nullable CasesByEntry readers;

    CurveMoment(Scalars node, Monomial.Curve curve, int cases) {
        this.node = node;
        this.leaf = curve.leaf();
        this.function = curve.function().bind(List.of(leaf));
        this.cases = cases;
        this.readers = function.uniform() ? null : new CasesByEntry(leaf, cases);
        node.needGrids();
    }

    @Override
    public double[] means(State state) {
        Scalars.Beliefs beliefs = state.get(node);
        double[] input = new double[1];
        double[] means = new double[readers == null ? leaf.entries().length : cases];
        double[] byEntry = Vectors.filled(readers == null ? leaf.latent().size() : 0, Double.NaN);
        for (int at = 0; at < means.length; at++) {
            int row = at;
            int entry = leaf.entry(at);
            means[at] = readers == null && !Double.isNaN(byEntry[entry])
                    ? byEntry[entry]
                    : beliefs.grid(entry).mean(x -> at(row, x, input));
            if (readers == null) {
                byEntry[entry] = means[at];
            }
        }
        return means;
    }

    private double at(int row, double x, double[] input) {
        input[0] = x;
        return function.at(row, input);
    }

    @Override
    public void send(State state, double[] weights, MessageTarget recipient) {
        Tally inbox = recipient.of(node);
        CasesByEntry cased = readers;
        if (inbox != null && cased != null) {
            inbox.add((entry, x) -> {
                double[] input = {x};
                return cased.sum(entry, weights, row -> function.at(row, input));
            });
        } else if (inbox != null) {
            double[] totals = new double[leaf.latent().size()];
            Columns.scatter(totals, leaf.entries(), weights, cases);
            inbox.add((entry, x) -> totals[entry] == 0 ? 0 : totals[entry] * function.at(0, new double[] {x}));
        }
    }

    @Override
    public Set<Node<?, ?>> nodes() {
        return Set.of(node);
    }
}
