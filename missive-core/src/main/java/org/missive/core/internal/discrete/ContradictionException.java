package org.missive.core.internal.discrete;

/** Tables and evidence that together have probability zero. Callers, who know the names, explain it to the user. */
public final class ContradictionException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int variable;

    ContradictionException(int variable) {
        super("the tables rule out every joint value" + (variable < 0 ? "" : ", as seen at variable " + variable));
        this.variable = variable;
    }

    /** A variable left with no possible value, or -1 if a constant factor is zero. */
    public int variable() {
        return variable;
    }
}
