/** Fits to rows that lie on other machines. It knows nothing of what runs them. */
package org.missive.regression.internal.cluster;
