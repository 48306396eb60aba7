package org.missive.cli.internal;

import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.Status;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** missive completion. */
@Command(name = "completion", description = "Print completion for bash and zsh: source <(missive completion).")
final class CompletionCommand implements Callable<Integer> {
    private final Console console;

    @CommandLine.Spec
    CommandLine.Model.@Nullable CommandSpec command;

    CompletionCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        console.out()
                .print(AutoComplete.bash(
                        "missive", Objects.requireNonNull(command).root().commandLine()));
        return Status.DONE;
    }
}
