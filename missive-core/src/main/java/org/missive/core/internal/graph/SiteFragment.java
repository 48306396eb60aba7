package org.missive.core.internal.graph;

/**
 * A factor that is not conjugate to its nodes and is stood in for by a site that is. Between refreshes the graph is
 * conjugate, so a method can do much work for the price of one pass over the rows.
 *
 * @param <S> the site
 */
public interface SiteFragment<S> extends Fragment, Site<S> {

    /** Whether the objective is a lower bound that good steps raise, rather than only stationary at the solution. */
    boolean bounded();

    /** As {@link #refresh}, for a caller that will not read the messages to hyperparameters, which may save work. */
    default S refreshHeld(State state) {
        return refresh(state);
    }

    /**
     * Whether the site is a working model: the objective is not stationary in it, so the one at the solution is kept while
     * the hyperparameters' uncertainty is found.
     */
    default boolean isWorkingModel() {
        return false;
    }

    /** Roughly the share by which freezing the site at a solved state misjudges the hyperparameters' curvature. */
    default double sensitivity(State state) {
        return 1;
    }
}
