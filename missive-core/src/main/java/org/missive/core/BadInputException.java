package org.missive.core;

/** Input that cannot be used. The message gives the place, the cause and, where there is one, the remedy. */
public final class BadInputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Reports a problem at a place: a file and line, a formula term, an option. */
    public BadInputException(String place, String causeAndRemedy) {
        super(place + ": " + causeAndRemedy);
    }

    /** As {@link #BadInputException(String, String)}, keeping the failure that revealed the problem. */
    public BadInputException(String place, String causeAndRemedy, Throwable cause) {
        super(place + ": " + causeAndRemedy, cause);
    }
}
