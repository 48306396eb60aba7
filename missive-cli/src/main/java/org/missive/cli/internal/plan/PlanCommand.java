package org.missive.cli.internal.plan;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.ReportOption;
import org.missive.cli.internal.common.Status;
import org.missive.core.BadInputException;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.json.Json;
import org.missive.data.internal.json.JsonText;
import org.missive.models.internal.tasks.CuedMaze;
import org.missive.models.internal.tasks.Sprites;
import org.missive.models.internal.tasks.Task;
import org.missive.models.planning.Agent;
import org.missive.models.planning.AgentModel;
import org.missive.models.planning.Environment;
import org.missive.models.planning.Episode;
import org.missive.models.planning.SearchOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** missive plan. */
@Command(
        name = "plan",
        sortOptions = false,
        description = "Run an active-inference agent, in a built-in task or in your own simulator.",
        footer = {
            "",
            "With an agent file, each line of standard input gets one line of output:",
            "  {\"observations\": {\"place\": \"centre\"}}  ->  {\"episode\":1,\"step\":1,\"action\":\"cue\"}",
            "  {\"reward\": 1, \"done\": true}            ->  {\"episode\":1,\"done\":true,\"steps\":1,\"reward\":1.0}"
        })
public final class PlanCommand implements Callable<Integer> {
    private static final String SPRITES = "dsprites";
    private static final String MAZE = "tmaze";
    private static final int EPISODES = 100;
    private static final double BASELINE_PRECISION = 100;

    private final Console console;

    @Parameters(paramLabel = "AGENT", description = "An agent file, or a built-in task: dsprites or tmaze.")
    String subject = "";

    @Option(names = "--iterations", paramLabel = "N", description = "Nodes to expand before each action (default 150).")
    int iterations = SearchOptions.defaults().iterations();

    @Option(
            names = "--exploration",
            paramLabel = "C",
            description = "The weight of rarely visited branches (default 2.4).")
    double exploration = SearchOptions.defaults().exploration();

    @Option(
            names = "--precision",
            paramLabel = "P",
            description = "Draw actions with weights exp(-P * mean cost), instead of taking the most visited.")
    @Nullable
    Double precision;

    @Option(
            names = "--episodes",
            paramLabel = "N",
            description = "Episodes to play (default 100; with an agent file, until the input ends).")
    @Nullable
    Integer episodes;

    @Option(names = "--seed", paramLabel = "N", description = "The seed of the task and of drawn actions (default 1).")
    long seed = 1;

    @Option(
            names = "--granularity",
            paramLabel = "G",
            description = "dsprites: pixels to a cell: 1 (default), 2, 4 or 8.")
    @Nullable
    Integer granularity;

    @Option(names = "--baseline", description = "dsprites: use the one-factor Bayesian-filtering agent.")
    boolean baseline;

    @Option(names = "--beliefs", description = "Agent file: add the beliefs to each answer.")
    boolean beliefs;

    @Option(names = "--json", description = "Print the totals as one JSON object; with an agent file, as a last line.")
    boolean json;

    @Mixin
    ReportOption report = new ReportOption();

    public PlanCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Task task = task();
        SearchOptions options = options();
        report.check(task != null ? null : Path.of(subject));
        AgentModel model = task != null ? task.model() : AgentModel.read(Path.of(subject));
        Agent agent = new Agent(model, options);
        PlanOutput output = new PlanOutput(subject, model, options);
        int status = Status.DONE;
        if (task != null) {
            Environment world = task.environment(seed);
            for (int left = episodes != null ? episodes : EPISODES; left > 0; left--) {
                Episode episode = agent.run(world, Task.MOST_STEPS);
                episode.decisions().forEach(output::record);
                output.board().add(episode);
            }
            console.out().print(json ? Json.text(output.json(task)) : output.text(task));
        } else {
            status =
                    new PlanDialogue(console, agent, output, beliefs).run(episodes != null ? episodes : Long.MAX_VALUE);
            console.out().print(json ? JsonText.line(output.json(null)) : "");
        }
        report.write(() -> output.page(task));
        return status;
    }

    /** The built-in task, or null for an agent file. */
    private @Nullable Task task() {
        String name = subject.toLowerCase(Locale.ROOT);
        if (!name.equals(SPRITES) && (granularity != null || baseline)) {
            throw new BadInputException(
                    baseline ? "--baseline" : "--granularity", "it applies to dsprites alone; leave it out");
        }
        if (name.equals(SPRITES) || name.equals(MAZE)) {
            if (beliefs) {
                throw new BadInputException("--beliefs", "it applies to an agent file; for a task, use --report");
            }
            return name.equals(MAZE) ? new CuedMaze() : new Sprites(granularity != null ? granularity : 1, baseline);
        }
        if (subject.equals("-")) {
            throw new BadInputException("-", "standard input carries the observations; put the agent in a file");
        }
        if (subject.matches("[\\w-]*") && !Files.exists(Path.of(subject))) {
            throw new BadInputException(
                    Words.quoted(subject),
                    "no such file or task; " + Words.suggest(subject, List.of(SPRITES, MAZE), "tasks"));
        }
        return null;
    }

    private SearchOptions options() {
        if (episodes != null && episodes < 1) {
            throw new BadInputException("--episodes", episodes + " is out of range; use 1 or more");
        }
        SearchOptions options =
                SearchOptions.defaults().withIterations(iterations).withExploration(exploration);
        // The agent's draws must not repeat the world's.
        return precision != null || baseline
                ? options.withSampledActions(precision != null ? precision : BASELINE_PRECISION, ~seed)
                : options;
    }
}
