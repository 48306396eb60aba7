package org.missive.models.planning;

import java.math.BigInteger;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.missive.core.BadInputException;
import org.missive.data.internal.Source;

/**
 * What an agent knows of its world and wants from it: hidden states that move with its actions, observations that
 * depend on them, and preferences over observations. It is immutable, and any number of agents may share it.
 *
 * <p>The model is that of Champion, Grześ and Bowman (2022), "Multi-modal and multi-factor branching time active
 * inference".
 */
public final class AgentModel {
    /** The name of the action among the parents of a transition. */
    public static final String ACTION = "action";

    private final Slice slice;
    private final Beliefs start;
    private final Perception perception;

    AgentModel(Slice slice, double[][] start) {
        this.slice = slice;
        this.start = new Beliefs(slice.states(), start);
        this.perception = new Perception(slice);
    }

    /** Starts a model with the agent's actions. Of equally good actions, the agent takes the first. */
    public static AgentModelBuilder withActions(String... actions) {
        return new AgentModelBuilder(List.of(actions));
    }

    /**
     * Reads a model from a JSON file.
     *
     * @throws BadInputException if the file cannot be read or does not describe a model
     */
    public static AgentModel read(Path file) {
        return AgentFile.read(Source.of(file));
    }

    /** The names of the actions. */
    public List<String> actions() {
        return slice.actions().values();
    }

    /** The hidden states. */
    public List<Variable> states() {
        return describe(slice.states(), slice.transitions());
    }

    /** The observations. */
    public List<Variable> observations() {
        return describe(slice.observations(), slice.likelihoods());
    }

    /** The preferences, over groups of observations that do not overlap. */
    public List<Preference> preferences() {
        return slice.preferences();
    }

    /** The beliefs at the start of an episode. */
    public Beliefs prior() {
        return start;
    }

    /** The number of combinations of the states' values. The agent never lists them. */
    public BigInteger jointStates() {
        return Arrays.stream(slice.states().sizes())
                .mapToObj(BigInteger::valueOf)
                .reduce(BigInteger.ONE, BigInteger::multiply);
    }

    Slice slice() {
        return slice;
    }

    Perception perception() {
        return perception;
    }

    private List<Variable> describe(Domains variables, List<Conditional> tables) {
        return IntStream.range(0, variables.count())
                .mapToObj(i -> {
                    List<String> parents =
                            new ArrayList<>(slice.states().names(tables.get(i).parents()));
                    if (tables.get(i).acted()) {
                        parents.add(ACTION);
                    }
                    return new Variable(
                            variables.get(i).name(), variables.get(i).values(), parents);
                })
                .toList();
    }
}
