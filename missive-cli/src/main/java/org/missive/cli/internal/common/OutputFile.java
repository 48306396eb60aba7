package org.missive.cli.internal.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.data.internal.AtomicFile;

/** Refuses, before any long work, a file that a command should not write. */
public final class OutputFile {
    private OutputFile() {}

    /** Checks an option's file, if it was given, against the other files that the command reads or writes. */
    public static void check(String option, @Nullable Path file, @Nullable Path... others) {
        if (file == null) {
            return;
        }
        if (file.toString().equals("-")) {
            throw new BadInputException(option, "standard output is for the results; name a file");
        }
        AtomicFile.checkWritable(file);
        for (Path other : others) {
            if (other != null && resolved(other).equals(resolved(file))) {
                throw new BadInputException(option, "it would overwrite " + other + "; name another file");
            }
        }
    }

    /** Follows links, in the folder at least if the file is yet to be written. */
    private static Path resolved(Path path) {
        Path whole = path.toAbsolutePath();
        Path folder = whole.getParent();
        try {
            return folder == null || Files.exists(whole)
                    ? whole.toRealPath()
                    : folder.toRealPath().resolve(whole.getFileName());
        } catch (IOException e) {
            return whole.normalize();
        }
    }
}
