package org.missive.cli.internal;

import java.io.File;

/**
 * The system takes about a millisecond to hand over each fresh megabyte. While one core reads the command line, this has
 * another touch the memory that a large file's fit will need, and give it back to the heap.
 */
final class HeapWarmer implements Runnable {
    private static final long LEAST_FILE = 1 << 20;

    /** Just under what the launcher gives the old generation at first. */
    private static final int BYTES = 150 << 20;

    private HeapWarmer() {}

    static void start(String data) {
        Runtime runtime = Runtime.getRuntime();
        if (runtime.availableProcessors() > 1
                && runtime.maxMemory() > 4L * BYTES
                && new File(data).length() > LEAST_FILE) {
            Thread thread = new Thread(new HeapWarmer(), "missive-heap");
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public void run() {
        if (new byte[BYTES].length > 0) {
            System.gc();
        }
    }
}
