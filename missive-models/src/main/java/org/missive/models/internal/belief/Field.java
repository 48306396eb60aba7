package org.missive.models.internal.belief;

import java.util.Arrays;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.math.Randomness;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.term.Tree;

/** A node that holds real entries of one or more variables, takes quadratic messages, and gives means and covariances. */
public interface Field extends Unknown<Field.Quadratics, Field.Moments> {
    /** The sum of log messages. */
    interface Quadratics {
        /** The coefficient of each entry. */
        double[] linear();

        /** Adds a multiple of the product of two entries, which are the same or were tied. */
        void addProduct(int one, int other, double coefficient);

        /** Multiplies all that is sent to each entry by a number, which tied entries share. */
        void rescale(double[] byEntry);
    }

    /** The belief. */
    interface Moments extends Belief {
        double[] means();

        /** The covariance of two entries, which are the same or were tied. */
        double covariance(int one, int other);

        /** Shares of the entropy, one for each entry, that add up to that of any set of entries tied to no others. */
        double[] entropies();

        double[] draw(Randomness random);
    }

    /** Where a variable's first entry lies. */
    int first(Latent latent);

    /**
     * Notes, while the graph is built, that a factor reads the products of two columns of entries.
     *
     * @param kept whether the belief should keep their dependence
     */
    void tie(int[] one, int[] other, boolean kept);

    /** Ends the building. */
    void seal();

    default int[] places(Tree.Leaf leaf) {
        int first = first(leaf.latent());
        return first == 0
                ? leaf.entries()
                : Arrays.stream(leaf.entries()).map(entry -> first + entry).toArray();
    }
}
