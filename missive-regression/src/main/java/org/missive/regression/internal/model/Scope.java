package org.missive.regression.internal.model;

/** Which of a predictor's terms count. */
public enum Scope {
    /** All but the group effects. */
    POPULATION,
    /** All of them. */
    GROUPS
}
