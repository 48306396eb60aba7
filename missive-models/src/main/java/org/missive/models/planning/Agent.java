package org.missive.models.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.missive.core.BadInputException;
import org.missive.core.internal.discrete.DiscreteBelief;
import org.missive.core.internal.math.Randomness;

/**
 * Tracks beliefs about a world and plans in it by tree search on the expected free energy. Call {@link #observe} and
 * {@link #act()} in turn, or let {@link #run} do so. An agent has state, and serves one thread.
 */
public final class Agent {
    private final AgentModel model;
    private final Slice slice;
    private final SearchOptions options;
    private final Forecaster forecaster;
    private final Randomness random;
    private Percept percept;

    /** An agent with the default search. */
    public Agent(AgentModel model) {
        this(model, SearchOptions.defaults());
    }

    /** An agent at the start of an episode. */
    public Agent(AgentModel model, SearchOptions options) {
        SearchTree.size(model.actions().size(), options);
        this.model = model;
        this.slice = model.slice();
        this.options = options;
        this.forecaster = new Forecaster(slice);
        this.random = new Randomness(options.seed());
        this.percept = Percept.of(model.prior());
    }

    /** Goes back to the model's prior, for a new episode. */
    public void reset() {
        percept = Percept.of(model.prior());
    }

    /** The current beliefs. */
    public Beliefs beliefs() {
        return percept.posterior();
    }

    /**
     * Takes in some or all of this step's observations, and returns the exact marginals that follow. Calls between two
     * actions add up, and a later value of an observation replaces an earlier one. A call that fails changes nothing.
     *
     * @throws BadInputException if a name or a value is not the model's
     * @throws ImpossibleObservationException if the observations have probability zero
     */
    public Beliefs observe(Map<String, String> observations) {
        SortedMap<Integer, Integer> evidence = new TreeMap<>(percept.evidence());
        new TreeMap<>(observations).forEach((name, value) -> {
            int index = slice.observations().indexOf(name, "observations");
            evidence.put(index, slice.observations().get(index).indexOf(value, () -> "observations"));
        });
        DiscreteBelief belief = model.perception().infer(percept.prior().marginals(), evidence);
        double[][] marginals = new double[slice.states().count()][];
        Arrays.setAll(marginals, belief::marginal);
        double surprise = Math.max(0, -belief.logNormalizer());
        percept = new Percept(percept.prior(), evidence, new Beliefs(slice.states(), marginals), surprise);
        return beliefs();
    }

    /** Searches from the current beliefs and chooses an action, without taking it. */
    public Decision plan() {
        SearchTree tree = new SearchTree(slice, forecaster, beliefs().marginals(), options);
        int action = options.precision() > 0
                ? tree.sampledAction(options.precision(), random.uniform())
                : tree.mostVisitedAction();
        return new Decision(model.perception(), percept, tree, model.actions().get(action));
    }

    /** Plans, and takes the chosen action. */
    public Decision act() {
        Decision decision = plan();
        act(decision.action());
        return decision;
    }

    /** Takes an action, whoever chose it: the states predicted for it become the next step's prior. */
    public void act(String action) {
        double[][] next = slice.blankStates();
        forecaster.predict(beliefs().marginals(), slice.actions().indexOf(action, () -> "act"), next);
        percept = Percept.of(new Beliefs(slice.states(), next));
    }

    /**
     * Resets the agent and an environment, and plays until the episode ends or a number of actions have been taken. The
     * agent observes the last feedback too, so its beliefs are then about the final state.
     */
    public Episode run(Environment environment, int mostSteps) {
        reset();
        observe(environment.reset());
        List<Decision> decisions = new ArrayList<>();
        double reward = 0;
        boolean done = false;
        while (!done && decisions.size() < mostSteps) {
            Decision decision = act();
            decisions.add(decision);
            Environment.Feedback feedback = environment.step(decision.action());
            observe(feedback.observations());
            reward += feedback.reward();
            done = feedback.done();
        }
        return new Episode(decisions, reward, done);
    }
}
