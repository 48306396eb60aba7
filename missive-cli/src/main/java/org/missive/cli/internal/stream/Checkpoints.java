package org.missive.cli.internal.stream;

import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.core.BadInputException;
import org.missive.regression.internal.file.ModelFile;
import org.missive.regression.internal.stream.Snapshot;

/** Saves a stream's latest snapshot on a thread of its own, often enough to lose little and rarely enough to cost little. */
final class Checkpoints implements AutoCloseable {
    private static final long LEAST_PAUSE_MILLIS = 200; // so that saving never crowds out fitting

    /** The pause after a checkpoint, as a multiple of the time that it took. */
    private static final int REST = 5;

    private final Path file;
    private final Console console;
    private final Thread thread = new Thread(this::repeat, "missive-checkpoints");
    private final Thread onShutdown = new Thread(this::saveQuietly);
    private final CountDownLatch closed = new CountDownLatch(1);
    private volatile @Nullable Snapshot offered;
    private @Nullable Snapshot saved;
    private boolean failing;

    Checkpoints(Path file, Console console) {
        this.file = file;
        this.console = console;
        thread.setDaemon(true);
        thread.start();
        Runtime.getRuntime().addShutdownHook(onShutdown);
    }

    void offer(Snapshot snapshot) {
        offered = snapshot;
    }

    private void repeat() {
        try {
            for (long pause = LEAST_PAUSE_MILLIS; !closed.await(pause, TimeUnit.MILLISECONDS); ) {
                long start = System.nanoTime();
                saveQuietly();
                pause = Math.max(LEAST_PAUSE_MILLIS, REST * TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void saveQuietly() {
        try {
            save();
            failing = false;
        } catch (BadInputException fault) {
            if (!failing) {
                console.warn(fault.getMessage() + ". The stream goes on, and will try again");
                console.err().flush();
            }
            failing = true;
        }
    }

    private synchronized void save() {
        Snapshot snapshot = offered;
        if (snapshot != null && !snapshot.equals(saved)) {
            ModelFile.write(snapshot.fitted(), file);
            saved = snapshot;
        }
    }

    /** Saves the last snapshot offered. */
    @Override
    public void close() {
        closed.countDown();
        try {
            save();
        } finally {
            try {
                Runtime.getRuntime().removeShutdownHook(onShutdown);
            } catch (IllegalStateException shuttingDown) {
                saveQuietly();
            }
        }
    }
}
