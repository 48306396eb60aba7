package org.missive.core.internal.util;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered tasks on a bounded number of threads. Callers cut work into tasks without looking at the thread count
 * and combine results in task order, so the answer never depends on it.
 */
public record Workers(int threads) {
    /** Runs everything on the calling thread. */
    public static final Workers SERIAL = new Workers(1);

    private static final ExecutorService POOL = Executors.newCachedThreadPool(task -> {
        Thread thread = new Thread(task, "missive-worker");
        thread.setDaemon(true);
        return thread;
    });

    /** One thread for each processor. */
    public static Workers allCores() {
        return new Workers(Runtime.getRuntime().availableProcessors());
    }

    /** Runs tasks 0 to count - 1 and returns their results in that order. */
    public <T> List<T> map(int count, IntFunction<T> task) {
        AtomicReferenceArray<T> slots = new AtomicReferenceArray<>(count);
        forEach(count, i -> slots.set(i, task.apply(i)));
        List<T> results = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            results.add(slots.get(i));
        }
        return results;
    }

    /** Runs tasks 0 to count - 1. If several fail, the failure of the lowest-numbered one is thrown. */
    public void forEach(int count, IntConsumer task) {
        Batch batch = new Batch(count, task);
        List<Future<?>> helpers = new ArrayList<>();
        for (int i = 1; i < Math.min(threads, count); i++) {
            helpers.add(POOL.submit(batch));
        }
        batch.run();
        for (Future<?> helper : helpers) {
            await(helper);
        }
        batch.rethrow();
    }

    /** Starts a task that nobody waits for, such as loading a library that will be needed soon. */
    public static void inBackground(Runnable task) {
        POOL.execute(task);
    }

    /** Stops the calling computation if its thread has been interrupted, leaving the flag set. */
    public static void checkInterrupted() {
        if (Thread.currentThread().isInterrupted()) {
            throw new CancellationException("interrupted");
        }
    }

    private static void await(Future<?> helper) {
        try {
            helper.get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            checkInterrupted();
        } catch (ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }

    private static final class Batch implements Runnable {
        private final int count;
        private final IntConsumer task;
        private final AtomicInteger next = new AtomicInteger();
        private int failedTask = Integer.MAX_VALUE;
        private @Nullable Throwable failure;

        Batch(int count, IntConsumer task) {
            this.count = count;
            this.task = task;
        }

        @Override
        public void run() {
            for (int i = next.getAndIncrement(); i < count; i = next.getAndIncrement()) {
                try {
                    checkInterrupted();
                    task.accept(i);
                } catch (RuntimeException | Error e) {
                    fail(i, e);
                }
            }
        }

        private synchronized void fail(int index, Throwable thrown) {
            next.set(count);
            if (index < failedTask) {
                failedTask = index;
                failure = thrown;
            }
        }

        synchronized void rethrow() {
            if (failure instanceof RuntimeException e) {
                throw e;
            }
            if (failure instanceof Error e) {
                throw e;
            }
        }
    }
}
