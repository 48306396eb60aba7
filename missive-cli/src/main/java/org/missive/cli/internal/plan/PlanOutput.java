package org.missive.cli.internal.plan;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.util.Words;
import org.missive.data.internal.json.JsonObject;
import org.missive.models.internal.tasks.Scoreboard;
import org.missive.models.internal.tasks.Sprites;
import org.missive.models.internal.tasks.Task;
import org.missive.models.planning.AgentModel;
import org.missive.models.planning.Decision;
import org.missive.models.planning.SearchOptions;
import org.missive.report.internal.page.Page;
import org.missive.report.internal.planning.Inspector;

/** The totals of a run of the planner, and the opening steps that its report shows. */
final class PlanOutput {
    private final String subject;
    private final AgentModel model;
    private final SearchOptions options;
    private final Scoreboard board = new Scoreboard();
    private final List<Decision> firstEpisode = new ArrayList<>();

    PlanOutput(String subject, AgentModel model, SearchOptions options) {
        this.subject = subject;
        this.model = model;
        this.options = options;
    }

    AgentModel model() {
        return model;
    }

    Scoreboard board() {
        return board;
    }

    void record(Decision decision) {
        if (board.episodes() == 0 && firstEpisode.size() < Task.MOST_STEPS) {
            firstEpisode.add(decision);
        }
    }

    JsonObject json(@Nullable Task task) {
        JsonObject object = new JsonObject().put("task", subject);
        if (task instanceof Sprites sprites) {
            object.put("granularity", sprites.granularity()).put("baseline", sprites.joint());
        }
        return object.put("factors", model.states().size())
                .put("jointStates", model.jointStates().bitLength() < Long.SIZE ? model.jointStates() : null)
                .put("iterations", options.iterations())
                .put("exploration", options.exploration())
                .put("episodes", board.episodes())
                .put("score", board.score())
                .put("scoreError", board.scoreError())
                .put("meanReward", board.meanReward())
                .put("meanActions", board.meanActions())
                .put("firstEpisode", actions());
    }

    String text(Task task) {
        StringBuilder text = new StringBuilder();
        facts(task).forEach((name, value) -> text.append(String.format(Locale.ROOT, "%-15s%s\n", name, value)));
        return text.toString();
    }

    Page page(@Nullable Task task) {
        Map<String, String> facts = facts(task);
        Page page = Inspector.page(Objects.requireNonNull(facts.remove("Task")), model, firstEpisode);
        facts.forEach(page::fact);
        return page;
    }

    private Map<String, String> facts(@Nullable Task task) {
        Map<String, String> facts = new LinkedHashMap<>();
        String variant = task instanceof Sprites sprites
                ? ", granularity " + sprites.granularity() + (sprites.joint() ? ", one-factor baseline" : "")
                : "";
        facts.put("Task", subject + variant);
        double joint = model.jointStates().doubleValue();
        facts.put(
                "Model",
                Words.count(model.states().size(), "factor") + ", "
                        + String.format(
                                Locale.ROOT, joint < 1e15 ? "%,.0f" : "%.2e", new BigDecimal(model.jointStates()))
                        + " joint states");
        facts.put(
                "Search",
                Words.count(options.iterations(), "iteration") + ", exploration "
                        + Words.number(options.exploration()));
        if (board.episodes() > 0) {
            facts.put(
                    "Episodes",
                    String.format(
                            Locale.ROOT,
                            "%d, with %.2f actions and a reward of %.3f on average",
                            board.episodes(),
                            board.meanActions(),
                            board.meanReward()));
        }
        if (Double.isFinite(board.score())) {
            String error = board.episodes() > 1 ? " (standard error %.4f)" : "";
            facts.put("Score", String.format(Locale.ROOT, "%.4f" + error, board.score(), board.scoreError()));
        }
        if (!firstEpisode.isEmpty()) {
            facts.put("First episode", Words.list(actions()));
        }
        return facts;
    }

    private List<String> actions() {
        return firstEpisode.stream().map(Decision::action).toList();
    }
}
