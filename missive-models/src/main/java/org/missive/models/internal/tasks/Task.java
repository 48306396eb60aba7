package org.missive.models.internal.tasks;

import org.missive.models.planning.AgentModel;
import org.missive.models.planning.Environment;

/** A world with rewards from −1 to 1 an episode, and an agent's model of it. */
public interface Task {
    /** The number of actions after which an episode is lost. */
    int MOST_STEPS = 50;

    AgentModel model();

    Environment environment(long seed);
}
