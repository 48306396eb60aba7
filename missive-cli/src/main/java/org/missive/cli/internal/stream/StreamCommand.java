package org.missive.cli.internal.stream;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.InputOptions;
import org.missive.cli.internal.regression.ModelOptions;
import org.missive.cli.internal.regression.SummaryOutput;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Spelling;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.csv.RowStream;
import org.missive.regression.Fit;
import org.missive.regression.FitOptions;
import org.missive.regression.Method;
import org.missive.regression.Missive;
import org.missive.regression.internal.formula.Equation;
import org.missive.regression.internal.formula.Formula;
import org.missive.regression.internal.model.RegressionModel;
import org.missive.regression.internal.posterior.Fitted;
import org.missive.regression.internal.posterior.FittedModel;
import org.missive.regression.internal.posterior.StreamRecord;
import org.missive.regression.internal.stream.Arrival;
import org.missive.regression.internal.stream.Snapshot;
import org.missive.regression.internal.stream.Streamer;
import org.missive.regression.internal.summary.ResponseSummary;
import org.missive.regression.internal.term.FunctionalTerm;
import org.missive.regression.internal.variable.ModelColumns;
import org.missive.report.internal.page.Page;
import org.missive.report.internal.regression.RegressionPage;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** missive stream. */
@Command(name = "stream", sortOptions = false, description = "Keep a fit current on CSV rows from standard input.")
public final class StreamCommand implements Callable<Integer> {
    private static final int TYPING_ROWS = 1000; // enough to tell text from numbers

    private final Console console;

    @Parameters(arity = "1..*", paramLabel = "FORMULA", description = "As for fit. A second may model the noise level.")
    List<String> formulas = new ArrayList<>();

    @Option(
            names = "--state",
            required = true,
            paramLabel = "FILE",
            description = "Required: the model file to keep current, and to resume from.")
    Path state = Path.of("");

    @Option(
            names = "--warmup",
            paramLabel = "N",
            description = "The least rows to fit in a batch first (default 1000).")
    int warmUp = 1000;

    @Option(names = "--every", paramLabel = "N", description = "The rows in each refresh (default 100).")
    int every = 100;

    @Option(names = "--half-life", paramLabel = "N", description = "Forget: a row counts half after N more.")
    double halfLife = Double.POSITIVE_INFINITY;

    @Option(names = "--new-input", description = "The input has only new rows, rather than the state's rows again.")
    boolean newInput;

    @Option(names = "--serve", paramLabel = "PORT", description = "Show the report, live, at http://localhost:PORT/.")
    @Nullable
    Integer port;

    @Mixin
    ModelOptions model = new ModelOptions();

    @Option(names = "--method", paramLabel = "NAME", description = "auto (default) or vmp.")
    String method = "auto";

    @Mixin
    SummaryOutput output = new SummaryOutput();

    @Mixin
    InputOptions input = new InputOptions();

    public StreamCommand(Console console) {
        this.console = console;
    }

    @Override
    @SuppressWarnings("try") // the lock and the server are held, not used
    public Integer call() throws IOException {
        if (every < 1) {
            throw new BadInputException("--every", "it is " + every + "; give 1 or more");
        }
        if (!List.of(Method.AUTO, Method.VMP).contains(method())) {
            throw new BadInputException("--method", "it needs all the rows at once; a stream takes auto or vmp");
        }
        output.report.check(state);
        try (StateLock lock = new StateLock(state)) {
            Streamer streamer = streamer();
            try (LiveServer server = serve(streamer);
                    Checkpoints checkpoints = new Checkpoints(state, console)) {
                run(streamer, checkpoints);
            }
        }
        return output.show(Fit.load(state), null, console);
    }

    private Streamer streamer() {
        String formula = FunctionalTerm.withFixedScores(Equation.join(formulas));
        List<Equation> equations = Equation.parseAll(formula);
        FitOptions options = model.options().withMethod(method()).withLeaveOneOut(false);
        if (!Files.exists(state)) {
            return Streamer.start(
                    rows -> FittedModel.of(Missive.fit(rows, formula, options)).fitted(),
                    warmUp,
                    halfLife,
                    model.workers(),
                    note -> {
                        console.err().print("note: " + note + "\n");
                        console.err().flush();
                    });
        }
        Fitted fitted = FittedModel.of(Fit.load(state)).fitted();
        RegressionModel saved = fitted.model();
        String wanted = Equation.join(
                equations.stream().map(equation -> equation.written().text()).toList());
        if (!saved.formula().equals(wanted) || !model.agreesWith(saved)) {
            throw new BadInputException(
                    state.toString(),
                    "it holds " + Words.quoted(saved.formula()) + " with --family "
                            + ResponseSummary.spelt(
                                    saved, likelihood -> likelihood.family().name())
                            + " and the " + ResponseSummary.spelt(saved, likelihood -> Spelling.of(likelihood.link()))
                            + " link; give those, or name another state file");
        }
        return Streamer.resume(fitted, halfLife, model.workers());
    }

    private Method method() {
        return Spelling.parse(Method.class, method, "--method");
    }

    private @Nullable LiveServer serve(Streamer streamer) {
        if (port == null) {
            return null;
        }
        LiveServer server = new LiveServer(port, () -> {
            Snapshot latest = streamer.latest();
            return latest == null
                    ? new Page("Regression", Equation.join(formulas))
                            .fact("State", "waiting for the first " + warmUp + " rows")
                    : RegressionPage.of(new FittedModel(latest.fitted()), null);
        });
        console.err().print("note: the live report is at " + server.address() + "\n");
        console.err().flush();
        return server;
    }

    private void run(Streamer streamer, Checkpoints checkpoints) throws IOException {
        Snapshot resumed = streamer.latest();
        StreamInput rows = open(resumed);
        StreamRecord.Mark start = resumed == null ? StreamRecord.Mark.START : resumed.mark();
        if (!newInput) {
            rows.skipTo(start, state);
        }
        SetAsideFile setAside =
                new SetAsideFile(StateLock.beside(state, ".set-aside.csv"), start.setAsideBytes(), console);
        for (boolean more = true; more; ) {
            Arrival arrival = rows.next(every);
            more = arrival != null;
            List<Arrival.Refused> refused = rows.takeMalformed();
            int malformed = refused.size();
            if (arrival != null) {
                streamer.add(arrival, refused::add);
            } else {
                streamer.endWarmUp(refused::add);
            }
            streamer.reached(rows.mark(setAside.add(refused)), malformed);
            if (!streamer.isWarmingUp()) {
                checkpoints.offer(Objects.requireNonNull(streamer.latest()));
            }
        }
    }

    private StreamInput open(@Nullable Snapshot resumed) {
        Formula all = Equation.union(Equation.parseAll(Equation.join(formulas)));
        Set<String> named = resumed != null ? resumed.schema().names() : ModelColumns.named(all, model.weights);
        RowStream stream =
                RowStream.open("standard input", console.in(), input.options(), ModelColumns.required(named));
        List<String> columns =
                stream.names().stream().filter(ModelColumns.wanted(named)).toList();
        return new StreamInput(
                stream,
                resumed != null ? resumed.schema() : stream.inferSchema(columns, Math.min(warmUp, TYPING_ROWS)));
    }
}
