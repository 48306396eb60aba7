package org.missive.core.internal.chain;

/** The inbox of a {@link ChainNode}. */
public interface ChainInbox {
    /** Adds the message exp(shift x − ½ precision x²) on one entry. */
    void addSite(int index, double shift, double precision);
}
