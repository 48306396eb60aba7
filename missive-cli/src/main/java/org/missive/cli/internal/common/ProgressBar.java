package org.missive.cli.internal.common;

import java.util.function.LongSupplier;
import org.missive.core.Progress;

/** A bar on the terminal. It appears only once work has taken a moment, and is wiped when closed. */
public final class ProgressBar implements Progress, AutoCloseable {
    private static final long PATIENCE_NANOS = 1_000_000_000; // a quick fit shows no bar
    private static final long REDRAW_NANOS = 100_000_000; // as often as the eye follows
    private static final int WIDTH = 30;

    private final Console console;
    private final LongSupplier clock;
    private long nextDraw;
    private int drawn;

    public ProgressBar(Console console) {
        this(console, System::nanoTime);
    }

    public ProgressBar(Console console, LongSupplier clock) {
        this.console = console;
        this.clock = clock;
        this.nextDraw = clock.getAsLong() + PATIENCE_NANOS;
    }

    @Override
    public synchronized void report(String stage, double fraction) {
        if (console.interactive() && clock.getAsLong() - nextDraw >= 0) {
            nextDraw = clock.getAsLong() + REDRAW_NANOS;
            double done = fraction > 0 ? Math.min(fraction, 1) : 0;
            int filled = (int) (WIDTH * done);
            draw(stage + " [" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] " + (int) (100 * done) + "%");
        }
    }

    @Override
    public synchronized void close() {
        if (drawn > 0) {
            draw("");
        }
    }

    private void draw(String line) {
        console.err().print("\r" + line + " ".repeat(Math.max(0, drawn - line.length())) + "\r");
        console.err().flush();
        drawn = line.length();
    }
}
