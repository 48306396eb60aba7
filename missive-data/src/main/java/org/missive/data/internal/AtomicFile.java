package org.missive.data.internal;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.SplittableRandom;
import org.missive.core.BadInputException;

/** Writes a file so that a reader, or a crash, sees either all of the old content or all of the new. */
public final class AtomicFile {
    private AtomicFile() {}

    /** The content of a file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream stream) throws IOException;
    }

    /** Refuses, before any long work, a path that cannot be written. */
    public static void checkWritable(Path file) {
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || Files.isDirectory(file)) {
            throw new BadInputException(file.toString(), "this is a folder; name a file");
        }
        if (!Files.isDirectory(folder)) {
            throw new BadInputException(file.toString(), "its folder does not exist; create it first");
        }
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            throw new BadInputException(file.toString(), "this is a device or a pipe; name an ordinary file");
        }
        if (!Files.isWritable(folder)) {
            throw new BadInputException(file.toString(), "its folder cannot be written to; choose another");
        }
    }

    public static void write(Path file, Content content) {
        checkWritable(file);
        try {
            Path target = Files.exists(file) ? file.toRealPath() : file;
            String unique = Long.toHexString(
                    new SplittableRandom().nextLong() ^ ProcessHandle.current().pid());
            Path temporary = target.resolveSibling(".missive-" + unique + ".tmp");
            try {
                try (FileChannel channel =
                        FileChannel.open(temporary, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
                    OutputStream stream = new BufferedOutputStream(Channels.newOutputStream(channel));
                    content.writeTo(stream);
                    stream.flush();
                    channel.force(true);
                }
                Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(temporary);
            }
        } catch (IOException e) {
            throw new BadInputException(
                    file.toString(),
                    "it could not be written (" + e.getMessage()
                            + ") and is as it was; free space or choose another place",
                    e);
        }
    }
}
