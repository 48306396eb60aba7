package org.missive.cli.internal.general;

import org.jspecify.annotations.Nullable;
import org.missive.models.general.InferOptions;
import picocli.CommandLine.Option;

/** The flags of every command that sweeps a general model. */
final class SweepOptions {
    @Option(names = "--restarts", paramLabel = "N", description = "Seeded starts, of which the best is kept.")
    @Nullable
    Integer restarts;

    @Option(names = "--sweeps", paramLabel = "N", description = "The most sweeps from each start (default 5000).")
    @Nullable
    Integer sweeps;

    @Option(names = "--seed", paramLabel = "N", description = "The seed (default 1).")
    long seed = 1;

    @Option(names = "--threads", paramLabel = "N", description = "The most threads to use (default: all cores).")
    @Nullable
    Integer threads;

    InferOptions options() {
        InferOptions options = InferOptions.defaults().withSeed(seed);
        options = restarts == null ? options : options.withRestarts(restarts);
        options = sweeps == null ? options : options.withMostSweeps(sweeps);
        return threads == null ? options : options.withThreads(threads);
    }
}
