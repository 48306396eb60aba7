package org.missive.cli.internal.common;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.missive.report.internal.page.Page;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** The option {@code --report}. A command calls {@link #check} before its work and {@link #write} after it. */
public final class ReportOption {
    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a report with plots, as one HTML file.")
    @Nullable
    public Path file;

    @CommandLine.Spec(CommandLine.Spec.Target.MIXEE)
    CommandLine.Model.@Nullable CommandSpec command;

    public boolean wanted() {
        return file != null;
    }

    /** Refuses a place that cannot be written, or that is one of the other files that the command reads or writes. */
    public void check(@Nullable Path... others) {
        OutputFile.check("--report", file, others);
    }

    /** Builds the page and saves it with the command that was typed, if a report was asked for. */
    public void write(Supplier<Page> page) {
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
}
