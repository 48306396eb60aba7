/** A formula frozen on its rows: the usable rows in order, their design, and the priors that follow from them. */
package org.missive.regression.internal.training;
