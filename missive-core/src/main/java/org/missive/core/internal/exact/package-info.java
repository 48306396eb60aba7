/** Draws from the exact posterior, guided by a fit, against which that fit is tested. */
package org.missive.core.internal.exact;
