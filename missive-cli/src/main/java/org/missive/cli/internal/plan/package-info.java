/** The command for the planner. */
@NullMarked
package org.missive.cli.internal.plan;

import org.jspecify.annotations.NullMarked;
