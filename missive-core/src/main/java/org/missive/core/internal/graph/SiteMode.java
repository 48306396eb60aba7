package org.missive.core.internal.graph;

/** What sites do when the hyperparameters move. */
public enum SiteMode {
    /** They stay as they are, which costs no pass over the rows. */
    HELD,
    /** They are refreshed until they settle. */
    REFRESHED
}
