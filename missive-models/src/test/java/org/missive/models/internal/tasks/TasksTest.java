package org.missive.models.internal.tasks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.missive.models.planning.Agent;
import org.missive.models.planning.AgentModel;
import org.missive.models.planning.Branch;
import org.missive.models.planning.Decision;
import org.missive.models.planning.Environment;
import org.missive.models.planning.Episode;
import org.missive.models.planning.SearchOptions;

class TasksTest {
    /** The costs were computed apart from this code, from the rules in Champion, Grześ and Bowman's repository. */
    @Test
    void theFirstStepOfASquareAboveItsGoalHasTheKnownCosts() {
        AgentModel model = new Sprites(1, false).model();
        Agent agent = new Agent(model);
        agent.observe(Map.of("shape", "square", "scale", "0", "orientation", "0", "x", "0", "y", "31"));
        Decision decision = agent.plan();
        List<Branch> first = decision.search().children();
        assertThat(first.stream().mapToDouble(Branch::cost).toArray())
                .containsExactly(new double[] {3.209816, 8.133832, 8.136017, 8.134770}, within(1e-6));
        assertThat(first.get(0).ambiguity()).isCloseTo(0.052402, within(1e-6));
        assertThat(decision.action()).isEqualTo("down");
        assertThat(model.jointStates()).isEqualTo(760_320);
        assertThat(new Sprites(2, true).model().jointStates()).isEqualTo(816);
    }

    /** The expected scores are those of an agent that steers to the goal cell and no further. */
    @ParameterizedTest
    @CsvSource({"8, 50, 0.8906, 0.015", "4, 50, 0.9766, 0.008", "2, 50, 0.9961, 0.003", "1, 150, 1, 0"})
    void spritesAreSteeredToTheGoalCell(int granularity, int iterations, double expected, double tolerance) {
        Scoreboard board =
                play(new Sprites(granularity, false), SearchOptions.defaults().withIterations(iterations), 200);
        assertThat(board.score()).isCloseTo(expected, within(tolerance));
    }

    /** Champion, Grześ and Bowman (2022) report 0.861 and 0.977 over 100 episodes. */
    @ParameterizedTest
    @CsvSource({"8, 0.861", "4, 0.977"})
    void theOneFactorBaselineScoresAsPublished(int granularity, double published) {
        SearchOptions options = SearchOptions.defaults().withIterations(50).withSampledActions(100, 1);
        assertThat(play(new Sprites(granularity, true), options, 100).score()).isCloseTo(published, within(0.04));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 10, 50, 150, 1000})
    void theMazeAgentVisitsTheCueAndThenFollowsIt(int iterations) {
        CuedMaze maze = new CuedMaze();
        Agent agent = new Agent(maze.model(), SearchOptions.defaults().withIterations(iterations));
        Environment world = maze.environment(3);
        for (int i = 0; i < 10; i++) {
            Episode episode = agent.run(world, Task.MOST_STEPS);
            assertThat(episode.actions())
                    .hasSize(2)
                    .startsWith("cue")
                    .endsWith(episode.decisions().get(1).observations().get("hint"));
            assertThat(episode.finished()).isTrue();
        }
    }

    @Test
    void theCueIsCheaperThanAnArmByTheEntropyOfTheArmsNoise() {
        List<Branch> first = new Agent(new CuedMaze().model()).plan().search().children();
        assertThat(first.get(0).cost() - first.get(2).cost())
                .isCloseTo(-0.9 * Math.log(0.9) - 0.1 * Math.log(0.1), within(1e-12));
    }

    @Test
    void aSpriteThatNeverLeavesLosesAtTheFiftiethAction() {
        Environment world = new Sprites(8, false).environment(1);
        world.reset();
        for (int step = 1; step < 50; step++) {
            assertThat(world.step("up").done()).isFalse();
        }
        assertThat(world.step("up"))
                .extracting(Environment.Feedback::reward, Environment.Feedback::done)
                .containsExactly(-1.0, true);
    }

    private static Scoreboard play(Task task, SearchOptions options, int episodes) {
        Agent agent = new Agent(task.model(), options);
        Environment world = task.environment(1);
        Scoreboard board = new Scoreboard();
        IntStream.range(0, episodes).forEach(i -> board.add(agent.run(world, Task.MOST_STEPS)));
        return board;
    }
}
