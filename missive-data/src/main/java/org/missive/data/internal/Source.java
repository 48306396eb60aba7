package org.missive.data.internal;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;

/**
 * Bytes that can be read more than once, and their name in messages.
 *
 * @param file null unless they are a regular file
 */
public record Source(String name, Opener opener, @Nullable Path file) {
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
        return new Source(name, () -> Files.newInputStream(file), file);
    }

    /** A stream, read to its end now. */
    public static Source of(String name, InputStream stream) {
        try {
            byte[] bytes = stream.readAllBytes();
            return new Source(name, () -> new ByteArrayInputStream(bytes), null);
        } catch (IOException e) {
            throw unreadable(name, e);
        }
    }

    /** Opens the bytes, decompressed if they are gzip. */
    public InputStream openUnpacked() throws IOException {
        InputStream stream = opener.open();
        try {
            return Gunzip.ifPacked(name, stream);
        } catch (IOException e) {
            stream.close();
            throw e;
        }
    }

    /** All the bytes, for a format that is not read from start to end. */
    public byte[] unpackedBytes() throws IOException {
        try (InputStream stream = openUnpacked()) {
            return stream.readAllBytes();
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
        if (cause instanceof EOFException || cause instanceof ZipException) {
            return new BadInputException(name, "it is cut short or damaged; copy or export it again", cause);
        }
        if (cause instanceof CharacterCodingException) {
            return new BadInputException(
                    name,
                    "it is not all in one encoding, or not in the one given; check --encoding, or save it as UTF-8",
                    cause);
        }
        return new BadInputException(name, "it could not be read (" + cause.getMessage() + ")", cause);
    }
}
