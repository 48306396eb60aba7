/** Tests a fit against the exact posterior. */
package org.missive.regression.internal.check;
