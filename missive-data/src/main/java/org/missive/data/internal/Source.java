package org.missive.data.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.missive.core.BadInputException;

/** Bytes that can be read more than once, and their name in messages. */
public record Source(String name, Opener opener) {
    /** Opens the bytes from their start. */
    @FunctionalInterface
    public interface Opener {
        InputStream open() throws IOException;
    }

    /** A file. A pipe, which can be read only once, is held in memory. */
    public static Source of(Path file) {
        String name = file.toString();
        if (Files.isDirectory(file)) {
            throw new BadInputException(name, "this is a folder; name a file");
        }
        if (Files.exists(file) && !Files.isRegularFile(file)) {
            try (InputStream once = Files.newInputStream(file)) {
                return of(name, once);
            } catch (IOException e) {
                throw unreadable(name, e);
            }
        }
        return new Source(name, () -> Files.newInputStream(file));
    }

    /** A stream, read to its end now. */
    public static Source of(String name, InputStream stream) {
        try {
            byte[] bytes = stream.readAllBytes();
            return new Source(name, () -> new ByteArrayInputStream(bytes));
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    /** The error for a file that could not be read. */
    public static BadInputException unreadable(String name, IOException cause) {
        if (cause instanceof NoSuchFileException) {
            return new BadInputException(name, "no such file; check the name and the folder", cause);
        }
        if (cause instanceof AccessDeniedException) {
            return new BadInputException(name, "permission to read it was denied; check its permissions", cause);
        }
        return new BadInputException(name, "it could not be read (" + cause.getMessage() + ")", cause);
    }
}
