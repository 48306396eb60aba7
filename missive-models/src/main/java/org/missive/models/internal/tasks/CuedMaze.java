package org.missive.models.internal.tasks;

import java.util.List;
import java.util.Map;
import org.missive.core.internal.math.Randomness;
import org.missive.models.planning.AgentModel;
import org.missive.models.planning.Chances;
import org.missive.models.planning.Environment;

/**
 * A T-maze. One arm mostly gives food and the other mostly a shock, and there is no way back from either. A cue at the
 * foot of the maze shows which is which. Food and shock weigh the same, so only information makes the cue worth a step.
 */
public record CuedMaze() implements Task {
    private static final double ARM_RELIABILITY = 0.9;
    private static final List<String> PLACES = List.of("centre", "left", "right", "cue");
    private static final List<String> ARMS = List.of("left", "right");

    @Override
    public AgentModel model() {
        return AgentModel.withActions("left", "right", "cue")
                .state("place", PLACES)
                .state("food", ARMS)
                .observation("place", PLACES)
                .observation("hint", List.of("none", "left", "right"))
                .observation("taste", List.of("none", "food", "shock"))
                .prior("place", Chances.certain("centre"))
                .transition(
                        "place",
                        List.of("place", AgentModel.ACTION),
                        given -> Chances.certain(
                                given.value(ARMS.contains(given.value("place")) ? "place" : AgentModel.ACTION)))
                .likelihood("place", List.of("place"), given -> Chances.certain(given.value("place")))
                .likelihood(
                        "hint",
                        List.of("place", "food"),
                        given -> Chances.certain(given.is("place", "cue") ? given.value("food") : "none"))
                .likelihood("taste", List.of("place", "food"), given -> {
                    double food = chanceOfFood(given.value("place"), given.value("food"));
                    return ARMS.contains(given.value("place"))
                            ? Chances.of(0, food, 1 - food)
                            : Chances.certain("none");
                })
                .utilities(
                        List.of("taste"), given -> given.is("taste", "none") ? 0 : given.is("taste", "food") ? 3 : -3)
                .utilities(List.of("hint"), given -> 0)
                .build();
    }

    @Override
    public Environment environment(long seed) {
        return new World(new Randomness(seed));
    }

    private static double chanceOfFood(String arm, String baited) {
        return arm.equals(baited) ? ARM_RELIABILITY : 1 - ARM_RELIABILITY;
    }

    private static final class World implements Environment {
        private final Randomness random;
        private String baited = "left";
        private int steps;

        World(Randomness random) {
            this.random = random;
        }

        @Override
        public Map<String, String> reset() {
            baited = ARMS.get(random.uniform() < 0.5 ? 0 : 1);
            steps = 0;
            return seen("centre", "none", "none");
        }

        @Override
        public Feedback step(String action) {
            if (!ARMS.contains(action)) {
                boolean late = ++steps >= MOST_STEPS;
                return new Feedback(seen("cue", baited, "none"), late ? -1 : 0, late);
            }
            boolean fed = random.uniform() < chanceOfFood(action, baited);
            return new Feedback(seen(action, "none", fed ? "food" : "shock"), fed ? 1 : -1, /* done= */ true);
        }

        private static Map<String, String> seen(String place, String hint, String taste) {
            return Map.of("place", place, "hint", hint, "taste", taste);
        }
    }
}
