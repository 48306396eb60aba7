package org.missive.models.planning;

import java.util.List;
import java.util.Map;

/** One step of an agent: what it saw, what it came to believe, the search it made and the action it chose. */
public final class Decision {
    private final Perception perception;
    private final Percept percept;
    private final SearchTree tree;
    private final String action;

    Decision(Perception perception, Percept percept, SearchTree tree, String action) {
        this.perception = perception;
        this.percept = percept;
        this.tree = tree;
        this.action = action;
    }

    /** The action chosen. */
    public String action() {
        return action;
    }

    /** What was observed at this step, in the model's order. */
    public Map<String, String> observations() {
        return perception.describe(percept.evidence());
    }

    /** The beliefs before those observations. */
    public Beliefs prior() {
        return percept.prior();
    }

    /** The beliefs after them, from which the search began. */
    public Beliefs beliefs() {
        return percept.posterior();
    }

    /** Minus the log probability of the observations under the prior. */
    public double surprise() {
        return percept.surprise();
    }

    /** The messages between a state and each observation made that depends on it. They are computed on each call. */
    public List<Message> messages(String state) {
        return perception.messages(percept.prior().marginals(), percept.evidence(), state);
    }

    /** The root of the search tree. */
    public Branch search() {
        return new Branch(tree, 0);
    }
}
