package org.missive.models.planning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A node of the search tree: the future after a run of actions. Costs are in nats; the root's own are 0. */
public final class Branch {
    private final SearchTree tree;
    private final int node;

    Branch(SearchTree tree, int node) {
        this.tree = tree;
        this.node = node;
    }

    /** The actions that lead here; none for the root. */
    public List<String> actions() {
        return Arrays.stream(tree.path(node))
                .mapToObj(tree.slice().actions().values()::get)
                .toList();
    }

    /** A child for each action, in the model's order; none if the search did not expand this node. */
    public List<Branch> children() {
        return tree.children(node).mapToObj(child -> new Branch(tree, child)).toList();
    }

    /** One more than the number of expansions at or below this node. */
    public int visits() {
        return tree.visits(node);
    }

    /** The mean of this node's cost and those backed up through it. */
    public double meanCost() {
        return tree.meanCost(node);
    }

    /** The expected free energy of this step alone: risk plus ambiguity. */
    public double cost() {
        return risk() + ambiguity();
    }

    /** The divergence of the predicted observations from the preferred ones. */
    public double risk() {
        return tree.risk(node);
    }

    /** The entropy that the observations are expected to have, were the states known. */
    public double ambiguity() {
        return tree.ambiguity(node);
    }

    /** The parts of the risk: one for each of the model's preferences, in order. */
    public List<Double> riskByPreference() {
        Forecaster forecaster = new Forecaster(tree.slice());
        double[][] beliefs = tree.beliefs(node);
        return tree.slice().preferences().stream()
                .map(preference -> node == 0 ? 0 : forecaster.risk(preference, beliefs))
                .toList();
    }

    /** The parts of the ambiguity: one for each of the model's observations, in order. */
    public List<Double> ambiguityByObservation() {
        Forecaster forecaster = new Forecaster(tree.slice());
        double[][] beliefs = tree.beliefs(node);
        return IntStream.range(0, tree.slice().observations().count())
                .mapToObj(observation -> node == 0 ? 0 : forecaster.ambiguity(observation, beliefs))
                .toList();
    }

    /** The predicted states. */
    public Beliefs beliefs() {
        return new Beliefs(tree.slice().states(), tree.beliefs(node));
    }
}
