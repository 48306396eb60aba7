package org.missive.regression.internal.stream;

import java.util.function.IntConsumer;
import org.missive.core.internal.graph.Fragment;
import org.missive.core.internal.util.Workers;
import org.missive.regression.Rule;
import org.missive.regression.internal.graph.Nodes;
import org.missive.regression.internal.model.Model;

/** New rows as a ledger sees them, whether they are here or on a cluster. */
public interface Intake {
    /** The model, with the rows' groups. */
    Model model();

    /** The innermost eliminated block of each entry, in order. An entry is a row, or anything that ties as rows do. */
    int[] blocks();

    /** Visits the local coefficients that an entry touches. */
    void eachColumn(int entry, IntConsumer visit);

    /** The number of responses that the rows stand for. */
    double weight();

    /** The fragment that the rows make on the given nodes. */
    Fragment fragment(Nodes nodes, Rule rule, Workers workers);
}
