package org.missive.core;

/** Hears how long work is going. It may be called from any thread, and should return quickly. */
@FunctionalInterface
public interface Progress {
    /** Ignores all reports. */
    Progress SILENT = (stage, fraction) -> {};

    /** Reports that about {@code fraction}, between 0 and 1, of the named stage is done. */
    void report(String stage, double fraction);
}
