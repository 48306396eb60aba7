package org.missive.report.internal.planning;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.missive.models.internal.tasks.CuedMaze;
import org.missive.models.planning.Agent;
import org.missive.models.planning.AgentModel;
import org.missive.models.planning.Decision;
import org.missive.models.planning.Episode;
import org.missive.models.planning.SearchOptions;

class InspectorTest {
    @Test
    void theMazeShowsItsModelMessagesAndWholeTree() {
        CuedMaze maze = new CuedMaze();
        Episode episode =
                new Agent(maze.model(), SearchOptions.defaults().withIterations(20)).run(maze.environment(1), 5);
        String page = Inspector.page("maze", maze.model(), episode.decisions()).content();
        assertThat(page)
                .contains("place, action", "taste=food", "seeks the information", "Step 1: cue", "cue (chosen)")
                .contains(
                        "<td>from observation hint</td><td>" + episode.actions().get(1) + " (1.000)</td>")
                .doesNotContain("Not shown", "NaN");
        assertThat(Pattern.compile("· mean cost").matcher(page).results()).hasSize(2 * 20 * 3);
        // At the cue the hint is one of two, against a preference spread over three.
        assertThat(page).contains("(hint) " + Brief.number(Math.log(1.5)));
    }

    @Test
    void aDeepTreeIsCutAndSaysSo() {
        AgentModel model = AgentModel.withActions("<go>").state("s", 50).build();
        Decision decision = new Agent(model, SearchOptions.defaults().withIterations(3000)).act();
        assertThat(Inspector.page("deep", model, List.of(decision)).content())
                .contains("Not shown: 2970 expansions.", "&lt;go&gt;")
                .doesNotContain("<go>");
        assertThat(Inspector.page("idle", model, List.of()).content())
                .contains("Model")
                .doesNotContain("Steps");
    }
}
