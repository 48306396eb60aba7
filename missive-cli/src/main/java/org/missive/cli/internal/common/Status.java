package org.missive.cli.internal.common;

/** The exit statuses. */
public final class Status {
    public static final int DONE = 0;
    public static final int OWN_FAULT = 1;
    public static final int BAD_INPUT = 2;
    public static final int NOT_CONVERGED = 3;

    private Status() {}
}
