/** Active inference for factored worlds: declare an {@link org.missive.models.planning.AgentModel}, and let an {@link org.missive.models.planning.Agent} observe, plan and act. */
@NullMarked
package org.missive.models.planning;

import org.jspecify.annotations.NullMarked;
