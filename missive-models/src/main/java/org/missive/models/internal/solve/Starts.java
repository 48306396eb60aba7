package org.missive.models.internal.solve;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.missive.core.BadInputException;
import org.missive.core.internal.graph.Belief;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.math.Randomness;
import org.missive.core.internal.util.Words;
import org.missive.models.internal.belief.Field;
import org.missive.models.internal.belief.Start;
import org.missive.models.internal.belief.Unknown;
import org.missive.models.internal.factor.CompiledGraph;
import org.missive.models.internal.term.Ints;
import org.missive.models.internal.term.Latent;
import org.missive.models.internal.unroll.Choices;
import org.missive.models.internal.unroll.Definition;

/**
 * The first beliefs of one attempt. A symmetric start never separates a mixture's components, so each component is
 * seeded with one row, and the other rows wait out the first update. Zero is a fixed point of a product, so its sides
 * start at random.
 */
final class Starts implements Start {
    private static final int WAITS = -1;
    private static final int EVEN = -2;

    private final CompiledGraph compiled;
    private final Map<String, double[]> given;
    private final int attempt;
    private final Randomness random;
    private final Choices choices;

    /** For each discrete entry: the value that it starts at, or that it waits, or that it is even. */
    private final int[] picks;

    Starts(CompiledGraph compiled, SolverSettings settings, int attempt) {
        this.compiled = compiled;
        this.given = settings.starts();
        this.attempt = attempt;
        this.random = new Randomness(settings.rules().seed() + 0x9E3779B97F4A7C15L * attempt);
        this.choices = compiled.unrolled().choices();
        this.picks = new int[choices.count()];
        compiled.unrolled().latents().stream()
                .filter(latent -> latent.kind() == Latent.Kind.DISCRETE)
                .forEach(this::pick);
    }

    /** Whether the starts matter: whether the bound is likely to have more than one top. */
    static boolean matter(CompiledGraph compiled) {
        int discrete = compiled.discreteNodes().nodes().size();
        return compiled.multiplies()
                || discrete > 1
                || (discrete > 0 && compiled.order().size() > discrete);
    }

    private double given(Latent latent, int entry) {
        double[] values = given.get(latent.statement().name());
        return values == null
                ? Double.NaN
                : values[
                        compiled.unrolled()
                                .layout()
                                .definitions()
                                .get(latent.id())
                                .cell(latent.offsets().get(entry))];
    }

    private void pick(Latent latent) {
        Ints own = latent.choices();
        int size = choices.size(own.get(0));
        boolean continuous =
                compiled.order().size() > compiled.discreteNodes().nodes().size();
        boolean seeded = continuous && own.size() >= 2 * size && attempt % 4 != 1;
        for (int entry = 0; entry < own.size(); entry++) {
            picks[own.get(entry)] =
                    seeded ? WAITS : attempt == 0 ? EVEN : (int) (random.uniform() * choices.size(own.get(entry)));
        }
        if (seeded) {
            seed(latent, size);
        }
        for (int entry = 0;
                entry < own.size() && given.containsKey(latent.statement().name());
                entry++) {
            double pick = given(latent, entry) - choices.lowest(own.get(entry));
            if (pick < 0 || pick >= choices.size(own.get(entry)) || pick % 1 > 0) {
                throw new BadInputException(
                        "the start for " + latent.statement().name(),
                        Words.number(given(latent, entry)) + " is not one of the variable's values");
            }
            picks[own.get(entry)] = Double.isNaN(pick) ? WAITS : (int) pick;
        }
    }

    /** Gives each value to one row. In a table of labels with enough rows that is a whole row, so that every column has every component. */
    private void seed(Latent latent, int size) {
        Ints own = latent.choices();
        Definition definition = compiled.unrolled().layout().definitions().get(latent.id());
        int[] dimensions = definition.array().dimensions();
        boolean table = dimensions.length > 1
                && dimensions[0] >= 2 * size
                && own.size() == definition.array().size();
        int width = table ? own.size() / dimensions[0] : 1;
        for (int value = 0; value < size; ) {
            int entry = (int) (random.uniform() * own.size());
            if (picks[own.get(entry)] == WAITS) {
                int first = latent.offsets().get(entry) / width * width;
                for (int offset = first; offset < first + width; offset++) {
                    int choice = own.get(definition.entry(offset));
                    picks[choice] = Math.min(value, choices.size(choice) - 1);
                }
                value++;
            }
        }
    }

    @Override
    public double value(Latent latent, int entry) {
        double value = given(latent, entry);
        boolean scattered = latent.kind() == Latent.Kind.GAUSSIAN
                && (compiled.multiplies() || (attempt > 0 && choices.count() == 0));
        return Double.isNaN(value) && scattered ? random.normal() : value;
    }

    @Override
    public void weights(int choice, double[] into, int from, int size) {
        if (picks[choice] == EVEN) {
            PLAIN.weights(choice, into, from, size);
        } else if (picks[choice] != WAITS) {
            into[from + picks[choice]] = 1;
        }
    }

    State state() {
        State state = new State();
        compiled.order().forEach(node -> begin(node, state));
        return state;
    }

    private <B extends Belief> void begin(Unknown<?, B> node, State state) {
        state.set(node, node.start(this));
    }

    /** The nodes to update before any other, so that starts given for continuous variables are not lost at once. */
    List<Unknown<?, ?>> prelude() {
        Set<Unknown<?, ?>> started = new HashSet<>();
        boolean continuous = false;
        for (Latent latent : compiled.unrolled().latents()) {
            if (given.containsKey(latent.statement().name())) {
                boolean discrete = latent.kind() == Latent.Kind.DISCRETE;
                continuous |= !discrete;
                started.add(
                        discrete
                                ? compiled.discreteNodes()
                                        .nodes()
                                        .get(compiled.discreteNodes()
                                                .nodeOf(latent.choices().get(0)))
                                : compiled.wiring().node(latent));
            }
        }
        Stream<Unknown<?, ?>> first = Stream.concat(
                compiled.discreteNodes().nodes().stream(),
                compiled.order().stream().filter(Field.class::isInstance));
        return continuous ? first.filter(node -> !started.contains(node)).toList() : List.of();
    }
}
