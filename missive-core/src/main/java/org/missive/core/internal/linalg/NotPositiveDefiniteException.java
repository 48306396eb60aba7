package org.missive.core.internal.linalg;

/** A matrix that had to be positive definite was not. Methods answer it by taking a shorter step. */
public final class NotPositiveDefiniteException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public NotPositiveDefiniteException() {
        super("a precision matrix is not positive definite");
    }
}
