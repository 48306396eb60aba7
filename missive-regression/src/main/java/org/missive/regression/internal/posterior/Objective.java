package org.missive.regression.internal.posterior;

/** What kind of figure a method ends with. */
public enum Objective {
    EVIDENCE("Log evidence", "Evidence: %s (log)"),
    EVIDENCE_BOUND("Log evidence, at least", "Evidence: %s (lower bound on the log)"),
    LIKELIHOOD("Log likelihood", "Maximum:  %s (log likelihood)"),
    LIKELIHOOD_BOUND("Log likelihood, at least", "Maximum:  %s (lower bound on the log likelihood)"),
    RESTRICTED_LIKELIHOOD("Restricted log likelihood", "Maximum:  %s (restricted log likelihood)"),
    /** A criterion of prediction, whose value is among the diagnostics. */
    CRITERION("", ""),
    /** None, as for draws. */
    NONE("", "");

    private final String label;
    private final String line;

    Objective(String label, String line) {
        this.label = label;
        this.line = line;
    }

    public String label() {
        return label;
    }

    /** The summary's line for a value, with its line end; empty if there is no value. */
    public String line(String value) {
        return line.isEmpty() ? "" : line.replace("%s", value) + "\n";
    }

    /** Whether the fit is estimates with standard errors rather than a posterior. */
    public boolean isEstimate() {
        return this != EVIDENCE && this != EVIDENCE_BOUND && this != NONE;
    }
}
