package org.missive.cli.internal.plan;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.missive.cli.internal.common.Console;
import org.missive.cli.internal.common.Status;
import org.missive.core.BadInputException;
import org.missive.data.internal.Source;
import org.missive.data.internal.json.JsonFields;
import org.missive.data.internal.json.JsonObject;
import org.missive.data.internal.json.JsonText;
import org.missive.models.planning.Agent;
import org.missive.models.planning.Beliefs;
import org.missive.models.planning.Decision;
import org.missive.models.planning.ImpossibleObservationException;
import org.missive.models.planning.Variable;

/**
 * An agent driven by a simulator through JSON lines. Every line gets one answer, at once, so the simulator never waits
 * in vain. A line that cannot be used gets an error and changes nothing.
 */
final class PlanDialogue {
    private final Console console;
    private final Agent agent;
    private final PlanOutput output;
    private final boolean showBeliefs;
    private long steps;
    private double reward;

    PlanDialogue(Console console, Agent agent, PlanOutput output, boolean showBeliefs) {
        this.console = console;
        this.agent = agent;
        this.output = output;
        this.showBeliefs = showBeliefs;
    }

    /** Answers until the input ends, the output closes or enough episodes are done. Returns the exit status. */
    int run(long mostEpisodes) {
        BufferedReader lines = new BufferedReader(new InputStreamReader(console.in(), StandardCharsets.UTF_8));
        int status = Status.DONE;
        // Checking the output also flushes it.
        for (long number = 1; !console.out().checkError() && output.board().episodes() < mostEpisodes; number++) {
            String line = next(lines);
            if (line == null) {
                break;
            }
            try {
                console.out().print(line.isBlank() ? "" : JsonText.line(answer(line)));
            } catch (BadInputException | ImpossibleObservationException e) {
                String message = "standard input, line " + number + ": " + e.getMessage();
                boolean impossible = e instanceof ImpossibleObservationException;
                console.out()
                        .print(JsonText.line(
                                new JsonObject().put("error", message).put("impossible", impossible)));
                console.err().print("missive: " + message + "\n");
                console.err().flush();
                status = Status.BAD_INPUT;
            }
        }
        return status;
    }

    private static @Nullable String next(BufferedReader lines) {
        try {
            String line = lines.readLine();
            return line != null && line.startsWith("\uFEFF") ? line.substring(1) : line;
        } catch (IOException e) {
            throw Source.unreadable("standard input", e);
        }
    }

    private JsonObject answer(String line) {
        JsonFields fields =
                new JsonFields(JsonText.parseLine(line), "the object").only("observations", "reward", "done");
        double earned = fields.has("reward") ? fields.number("reward") : 0;
        boolean done = fields.flag("done");
        Beliefs beliefs =
                agent.observe(fields.has("observations") ? observations(fields.fields("observations")) : Map.of());
        reward += earned;
        JsonObject answer = new JsonObject().put("episode", output.board().episodes() + 1);
        if (done) {
            answer.put("done", true).put("steps", steps).put("reward", reward);
            output.board().add(reward, steps);
            agent.reset();
            steps = 0;
            reward = 0;
        } else {
            Decision decision = agent.act();
            output.record(decision);
            answer.put("step", ++steps).put("action", decision.action());
        }
        return answer.put("beliefs", showBeliefs ? json(beliefs) : null);
    }

    /** A null stands for an observation that was not made. */
    private static Map<String, String> observations(JsonFields fields) {
        return fields.object().members().keySet().stream()
                .filter(name -> !JsonFields.isNull(fields.get(name)))
                .collect(Collectors.toMap(name -> name, fields::name));
    }

    private JsonObject json(Beliefs beliefs) {
        JsonObject all = new JsonObject();
        for (Variable state : output.model().states()) {
            JsonObject marginal = new JsonObject();
            beliefs.of(state.name()).forEach(marginal::put);
            all.put(state.name(), marginal);
        }
        return all;
    }
}
