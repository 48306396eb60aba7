/** What every part of Missive shares with its users: marginals, outcomes, progress and the error for bad input. */
@NullMarked
package org.missive.core;

import org.jspecify.annotations.NullMarked;
