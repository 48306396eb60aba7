/** The command for the planner. */
package org.missive.cli.internal.plan;
