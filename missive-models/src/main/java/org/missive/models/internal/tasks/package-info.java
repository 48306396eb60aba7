/** Worlds to try the planner in, each with an agent's model of it. */
package org.missive.models.internal.tasks;
