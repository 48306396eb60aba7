/** Worlds to try the planner in, each with an agent's model of it. */
@NullMarked
package org.missive.models.internal.tasks;

import org.jspecify.annotations.NullMarked;
