package org.missive.cli.internal;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.Status;
import org.missive.cli.internal.general.HmmCommand;
import org.missive.cli.internal.general.IcaCommand;
import org.missive.cli.internal.general.InferCommand;
import org.missive.cli.internal.general.MixtureCommand;
import org.missive.cli.internal.general.PcaCommand;
import org.missive.cli.internal.plan.PlanCommand;
import org.missive.cli.internal.regression.CheckCommand;
import org.missive.cli.internal.regression.CompareCommand;
import org.missive.cli.internal.regression.CurveCommand;
import org.missive.cli.internal.regression.DrawsCommand;
import org.missive.cli.internal.regression.FitCommand;
import org.missive.cli.internal.regression.PredictCommand;
import org.missive.cli.internal.regression.SummaryCommand;
import org.missive.cli.internal.stream.StreamCommand;
import org.missive.cli.internal.stream.UpdateCommand;
import org.missive.cli.internal.track.TrackCommand;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The entry point. */
@Command(
        name = "missive",
        description = "Fast Bayesian inference by message passing.",
        footer = {"", "Example:", "  missive fit examples/sleepstudy.csv \"Reaction ~ Days + (Days | Subject)\""},
        usageHelpAutoWidth = false)
public final class Main {

    private static final List<String> COMMANDS = List.of(
            "fit",
            "summary",
            "predict",
            "draws",
            "curve",
            "compare",
            "check",
            "stream",
            "update",
            "track",
            "infer",
            "mixture",
            "pca",
            "ica",
            "hmm",
            "plan",
            "completion");

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Show the version.")
    boolean version;

    private Main() {}

    public static void main(String[] arguments) {
        HeapWarmer.start(List.of(arguments));
        boolean interactive = Boolean.getBoolean("missive.terminal");
        System.exit(run(
                arguments,
                new Console(System.in, writer(FileDescriptor.out), writer(FileDescriptor.err), interactive)));
    }

    static int run(String[] arguments, Console console) {
        try {
            int status = execute(withHelpAsOption(arguments), console);
            return console.out().checkError() && status == Status.DONE ? failedOutput(console) : status;
        } catch (CommandLine.ParameterException e) {
            return fail(console, usage(e), Status.BAD_INPUT);
        } catch (BadInputException e) {
            return fail(console, String.valueOf(e.getMessage()), Status.BAD_INPUT);
        } catch (OutOfMemoryError e) {
            long megabytes = Runtime.getRuntime().maxMemory() >> 20;
            return fail(
                    console,
                    "out of memory with a heap of " + megabytes + " MB; allow more, as in MISSIVE_OPTS=-Xmx8g",
                    Status.BAD_INPUT);
        } catch (Exception e) {
            console.err().print("missive: this is a fault in Missive, not in your input; please report it\n");
            e.printStackTrace(console.err());
            return Status.OWN_FAULT;
        } finally {
            console.out().flush();
            console.err().flush();
        }
    }

    /** Turns "help fit" into "fit --help". */
    private static String[] withHelpAsOption(String[] arguments) {
        if (arguments.length == 0 || !arguments[0].equals("help")) {
            return arguments;
        }
        return arguments.length == 1 ? new String[] {"--help"} : new String[] {arguments[1], "--help"};
    }

    private static int execute(String[] arguments, Console console) throws Exception {
        CommandLine line = new CommandLine(new Main());
        // Reading a command's annotations takes time, so only the one that will run is added.
        boolean known = arguments.length > 0 && COMMANDS.contains(arguments[0]) && !arguments[0].equals("completion");
        for (String name : known ? List.of(arguments[0]) : COMMANDS) {
            CommandLine command = new CommandLine(command(name, console));
            command.getCommandSpec().usageMessage().abbreviateSynopsis(true);
            line.addSubcommand(command);
        }
        line.getCommandSpec().version("missive " + Main.class.getPackage().getImplementationVersion());
        line.setOut(console.out()).setErr(console.err()).setExpandAtFiles(false).setUsageHelpWidth(100);
        line.setColorScheme(CommandLine.Help.defaultColorScheme(CommandLine.Help.Ansi.OFF));
        CommandLine.ParseResult parsed = line.parseArgs(arguments);
        if (CommandLine.printHelpIfRequested(parsed)) {
            return Status.DONE;
        }
        if (!parsed.hasSubcommand()) {
            line.usage(console.err());
            return Status.BAD_INPUT;
        }
        return (Integer) ((Callable<?>) parsed.subcommand().commandSpec().userObject()).call();
    }

    private static Object command(String name, Console console) {
        return switch (name) {
            case "fit" -> new FitCommand(console);
            case "summary" -> new SummaryCommand(console);
            case "predict" -> new PredictCommand(console);
            case "draws" -> new DrawsCommand(console);
            case "curve" -> new CurveCommand(console);
            case "compare" -> new CompareCommand(console);
            case "check" -> new CheckCommand(console);
            case "stream" -> new StreamCommand(console);
            case "update" -> new UpdateCommand(console);
            case "track" -> new TrackCommand(console);
            case "infer" -> new InferCommand(console);
            case "mixture" -> new MixtureCommand(console);
            case "pca" -> new PcaCommand(console);
            case "ica" -> new IcaCommand(console);
            case "hmm" -> new HmmCommand(console);
            case "plan" -> new PlanCommand(console);
            default -> new CompletionCommand(console);
        };
    }

    private static String usage(CommandLine.ParameterException e) {
        String command = e.getCommandLine().getCommandSpec().qualifiedName();
        String cause = String.valueOf(e.getMessage())
                .replaceFirst("is not an? (long|int)$", "is not a whole number")
                .replaceFirst("is not a double$", "is not a number");
        if (e instanceof CommandLine.UnmatchedArgumentException unmatched) {
            String word = unmatched.getUnmatched().get(0);
            if (unmatched.isUnknownOption()) {
                Set<String> options =
                        e.getCommandLine().getCommandSpec().optionsMap().keySet();
                String name = word.split("=", 2)[0];
                cause = "no option " + Words.quoted(name) + "; " + Words.suggest(name, options, "options");
            } else if (e.getCommandLine().getParent() == null) {
                cause = "no command " + Words.quoted(word) + "; " + Words.suggest(word, COMMANDS, "commands");
            } else {
                cause = Words.quoted(word) + " is one argument too many; put a formula or a name with spaces in quotes";
            }
        }
        return cause + "\nSee " + command + " --help.";
    }

    private static int failedOutput(Console console) {
        return fail(
                console, "standard output: it was closed or is full, so the results are incomplete", Status.BAD_INPUT);
    }

    private static int fail(Console console, String message, int status) {
        console.err().print("missive: " + message + "\n");
        return status;
    }

    private static PrintWriter writer(FileDescriptor descriptor) {
        return new PrintWriter(new BufferedWriter(
                new OutputStreamWriter(new FileOutputStream(descriptor), StandardCharsets.UTF_8), 1 << 16));
    }
}
