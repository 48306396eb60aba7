/** The fragments that are priors, and those that confine a belief. */
package org.missive.core.internal.prior;
