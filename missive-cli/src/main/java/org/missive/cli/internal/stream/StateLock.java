package org.missive.cli.internal.stream;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.missive.core.BadInputException;
import org.missive.data.internal.AtomicFile;

/** The sole right to write a state file. The system releases it when the process ends, however it ends. */
final class StateLock implements AutoCloseable {
    private final FileChannel channel;

    StateLock(Path state) throws IOException {
        AtomicFile.checkWritable(state);
        channel = FileChannel.open(beside(state, ".lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        boolean mine;
        try {
            mine = channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            mine = false;
        }
        if (!mine) {
            channel.close();
            throw new BadInputException(
                    state.toString(), "another process is writing it; stop that one, or name another file");
        }
    }

    /** A file that goes with a state file, whichever link that is reached by. */
    static Path beside(Path state, String suffix) throws IOException {
        Path real = Files.exists(state) ? state.toRealPath() : state;
        return real.resolveSibling(real.getFileName() + suffix);
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }
}
