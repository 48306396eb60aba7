package org.missive.regression.internal.inference;

import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.missive.core.internal.graph.Bundle;
import org.missive.core.internal.graph.State;
import org.missive.core.internal.integration.Effort;
import org.missive.core.internal.util.Workers;
import org.missive.regression.internal.posterior.Component;
import org.missive.regression.internal.prior.ModelPriors;
import org.missive.regression.internal.training.Training;

/** The fragments that stand for the rows of a model with several parts, with what a method must know of them besides. */
public interface JointLikelihood extends Bundle {
    /** Each formula's rows. */
    List<Training> parts();

    /** What is done with the rows that are not conjugate, for the name of the method. */
    String describe();

    /** The costs of the steps near a solved state. */
    Effort effort(State solved, Workers workers);

    /** The component for a solved state, given its beliefs without the rows' sites. */
    Component component(double weight, State state, State beliefs, ModelPriors priors);

    /** What to add to a log evidence for standardized responses to get that for the responses themselves. */
    double logJacobian();

    /** What gives each row's log density given the others; null unless there is one response with independent, complete rows. */
    @Nullable
    Function<State, double[]> leaveOneOut();
}
