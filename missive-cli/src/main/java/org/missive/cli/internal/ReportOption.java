package org.missive.cli.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.missive.core.BadInputException;
import org.missive.data.internal.AtomicFile;
import org.missive.report.internal.page.Page;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The option {@code --report}. A command calls {@link #check} before its work and {@link #write} after it. */
final class ReportOption {
    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a report with plots, as one HTML file.")
    @Nullable
    Path file;

    @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
    CommandLine.Model.@Nullable CommandSpec command;

    boolean wanted() {
        return file != null;
    }

    /** Refuses a place that cannot be written, or that is one of the other files that the command reads or writes. */
    void check(@Nullable Path... others) {
        if (file == null) {
            return;
        }
        if (file.toString().equals("-")) {
            throw new BadInputException(
                    "--report", "standard output is for the results; name a file, such as fit.html");
        }
        AtomicFile.checkWritable(file);
        for (Path other : others) {
            if (other != null && resolved(other).equals(resolved(file))) {
                throw new BadInputException("--report", "it would overwrite " + other + "; name another file");
            }
        }
    }

    /** Builds the page and saves it with the command that was typed, if a report was asked for. */
    void write(Supplier<Page> page) {
        if (file != null) {
            List<String> words = Objects.requireNonNull(command)
                    .root()
                    .commandLine()
                    .getParseResult()
                    .originalArgs();
            page.get()
                    .command(words.stream().map(ReportOption::quoted).collect(Collectors.joining(" ", "missive ", "")))
                    .save(file);
        }
    }

    private static String quoted(String word) {
        return word.matches("[\\w@%+=:,./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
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
