package org.missive.core.internal.integration;

/** An approximation that a fit made to save time, and that its diagnostics name. */
public enum Shortcut {
    SITES_HELD("the rows' messages were held at the mode of the variances"),
    AVERAGE_INFORMATION("the variances' curvature is the average information"),
    NO_IMPORTANCE_SAMPLING("the variances' posterior was not corrected by importance sampling"),
    NORMAL_VARIANCES("the variances' coordinates were taken to be normal"),
    FEWER_COMPONENTS("the coefficients were solved at fewer values of the variances than their spread calls for");

    private final String description;

    Shortcut(String description) {
        this.description = description;
    }

    public String description() {
        return description;
    }
}
