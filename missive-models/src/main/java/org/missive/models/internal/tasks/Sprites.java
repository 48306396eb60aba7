package org.missive.models.internal.tasks;

import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.core.internal.math.Randomness;
import org.missive.models.planning.AgentModel;
import org.missive.models.planning.AgentModelBuilder;
import org.missive.models.planning.Chances;
import org.missive.models.planning.Environment;
import org.missive.models.planning.Given;

/**
 * The dSprites task: push squares out at the bottom left of a 32-pixel image, and other shapes at the bottom right. The
 * agent sees the sprite's shape, scale and orientation, and its position to within a cell.
 *
 * @param granularity the side of a cell, in pixels
 * @param joint whether shape and position are one state and one observation, as for the Bayesian-filtering baseline
 */
public record Sprites(int granularity, boolean joint) implements Task {
    private static final int SIDE = 32;
    private static final int STRIDE = 8;
    private static final int SCALES = 6;
    private static final int ORIENTATIONS = 40;
    private static final double GOAL_UTILITY = 5;
    private static final double FIDELITY = 0.999;
    private static final double JOINT_SEEING = 0.99;
    private static final double JOINT_MOVING = 0.9;
    private static final List<String> SHAPES = List.of("square", "ellipse", "heart");
    private static final String SPRITE = "sprite";

    public Sprites {
        if (!List.of(1, 2, 4, 8).contains(granularity)) {
            throw new BadInputException("granularity", granularity + " does not divide a move; use 1, 2, 4 or 8");
        }
    }

    /** A sprite's shape and pixel. Row 32 lies below the image. */
    private record Sprite(int shape, int x, int y) {
        Sprite moved(String action) {
            return y == SIDE ? this : new Sprite(shape, across(x, action), downward(y, action));
        }

        double reward() {
            double leftward = (x < SIDE / 2 ? SIDE / 2 - x : SIDE / 2 - 1 - x) / (SIDE / 2.0);
            return shape == 0 ? leftward : -leftward;
        }
    }

    @Override
    public AgentModel model() {
        AgentModelBuilder builder = AgentModel.withActions("down", "up", "left", "right");
        return (joint ? joined(builder) : factored(builder)).build();
    }

    @Override
    public Environment environment(long seed) {
        return new World(new Randomness(seed));
    }

    private AgentModelBuilder factored(AgentModelBuilder builder) {
        builder.state("shape", SHAPES).observation("shape", SHAPES);
        builder.state("scale", SCALES).observation("scale", SCALES);
        builder.state("orientation", ORIENTATIONS).observation("orientation", ORIENTATIONS);
        builder.state("x", cells()).observation("x", cells());
        builder.state("y", cells() + 1).observation("y", cells() + 1);
        for (String name : List.of("shape", "scale", "orientation", "x", "y")) {
            Function<Given, Chances> same = given -> Chances.mostly(given.value(name), FIDELITY);
            builder.likelihood(name, List.of(name), same);
            if (!name.equals("x") && !name.equals("y")) {
                builder.transition(name, List.of(name), same);
            }
        }
        Map.<String, BiFunction<Integer, String, Integer>>of("x", Sprites::across, "y", Sprites::downward)
                .forEach((axis, move) -> builder.transition(axis, List.of(axis, AgentModel.ACTION), given -> {
                    int pixel = move.apply(given.index(axis) * granularity, given.value(AgentModel.ACTION));
                    return Chances.mostly(cell(pixel), FIDELITY);
                }));
        return builder.utilities(
                List.of("x", "y", "shape"),
                given -> utility(corner(given.index("shape"), given.index("x"), given.index("y"))));
    }

    private AgentModelBuilder joined(AgentModelBuilder builder) {
        int perShape = cells() * (cells() + 1);
        List<Sprite> sprites = IntStream.range(0, SHAPES.size() * perShape)
                .mapToObj(i -> corner(i / perShape, i % cells(), i % perShape / cells()))
                .toList();
        List<String> names = sprites.stream().map(this::label).toList();
        return builder.state(SPRITE, names)
                .observation(SPRITE, names)
                .likelihood(SPRITE, List.of(SPRITE), given -> Chances.mostly(given.value(SPRITE), JOINT_SEEING))
                .transition(SPRITE, List.of(SPRITE, AgentModel.ACTION), given -> {
                    Sprite next = sprites.get(given.index(SPRITE)).moved(given.value(AgentModel.ACTION));
                    return Chances.mostly(label(next), JOINT_MOVING);
                })
                .utilities(List.of(SPRITE), given -> utility(sprites.get(given.index(SPRITE))));
    }

    private double utility(Sprite corner) {
        if (corner.y() < SIDE) {
            return 0;
        }
        return corner.x() == (corner.shape() == 0 ? 0 : SIDE - granularity) ? GOAL_UTILITY : -GOAL_UTILITY;
    }

    /** A sprite at the lowest pixel of a cell, which stands for the cell. */
    private Sprite corner(int shape, int column, int row) {
        return new Sprite(shape, column * granularity, row * granularity);
    }

    private int cells() {
        return SIDE / granularity;
    }

    private String cell(int pixel) {
        return Integer.toString(pixel / granularity);
    }

    private String label(Sprite sprite) {
        return SHAPES.get(sprite.shape()) + " " + cell(sprite.x()) + "," + cell(sprite.y());
    }

    private static int across(int x, String action) {
        return switch (action) {
            case "left" -> Math.max(x - STRIDE, 0);
            case "right" -> Math.min(x + STRIDE, SIDE - 1);
            default -> x;
        };
    }

    private static int downward(int y, String action) {
        return switch (action) {
            case "down" -> Math.min(y + STRIDE, SIDE);
            case "up" -> y == SIDE ? y : Math.max(y - STRIDE, 0);
            default -> y;
        };
    }

    private final class World implements Environment {
        private final Randomness random;
        private Sprite sprite = new Sprite(0, 0, 0);
        private int scale;
        private int orientation;
        private int steps;

        World(Randomness random) {
            this.random = random;
        }

        @Override
        public Map<String, String> reset() {
            sprite = new Sprite(draw(SHAPES.size()), draw(SIDE), draw(SIDE));
            scale = draw(SCALES);
            orientation = draw(ORIENTATIONS);
            steps = 0;
            return seen();
        }

        @Override
        public Feedback step(String action) {
            sprite = sprite.moved(action);
            if (++steps >= MOST_STEPS) {
                return new Feedback(seen(), -1, /* done= */ true);
            }
            boolean out = sprite.y() == SIDE;
            return new Feedback(seen(), out ? sprite.reward() : 0, out);
        }

        private Map<String, String> seen() {
            if (joint) {
                return Map.of(SPRITE, label(sprite));
            }
            return Map.of(
                    "shape", SHAPES.get(sprite.shape()),
                    "scale", Integer.toString(scale),
                    "orientation", Integer.toString(orientation),
                    "x", cell(sprite.x()),
                    "y", cell(sprite.y()));
        }

        private int draw(int count) {
            return (int) (random.uniform() * count);
        }
    }
}
