package org.missive.cli.internal;

import java.io.File;
import java.util.List;

/**
 * The system takes up to a millisecond to hand over each fresh megabyte. While one core reads the command line, this has
 * another touch the memory that a large file's fit will need, and give it back to the heap.
 */
final class HeapWarmer implements Runnable {
    private static final long LEAST_FILE = 1 << 20; // bytes; a smaller file is fitted before the heap grows

    /** The launcher's first heap is mostly its old generation, which takes the large arrays. */
    private static final double OLD_SHARE = 0.85;

    private static final long MOST_BYTES = 200 << 20; // more would cost longer than it saves

    /** Each piece is garbage at once. One array, still held when the fit asks for room, would make the heap grow. */
    private static final int PIECE_BYTES = 2 << 20;

    private HeapWarmer() {}

    /** Starts it, if these arguments ask for a fit to a large file and leave the number of threads open. */
    static void start(List<String> arguments) {
        boolean threadsGiven = false;
        for (String argument : arguments) {
            threadsGiven |= argument.startsWith("--threads");
        }
        if (arguments.size() > 1
                && arguments.get(0).equals("fit")
                && !threadsGiven
                && new File(arguments.get(1)).length() > LEAST_FILE
                && Runtime.getRuntime().availableProcessors() > 1) {
            Thread thread = new Thread(new HeapWarmer(), "missive-heap");
            thread.setDaemon(true);
            thread.start();
        }
    }

    @Override
    public void run() {
        Runtime runtime = Runtime.getRuntime();
        long bytes = Math.min((long) (OLD_SHARE * runtime.totalMemory()), MOST_BYTES);
        if (runtime.maxMemory() <= 4 * bytes) {
            return;
        }
        long touched = 0;
        while (touched < bytes && runtime.totalMemory() - runtime.freeMemory() < bytes) {
            touched += new byte[PIECE_BYTES].length;
        }
        System.gc();
    }
}
