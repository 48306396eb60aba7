/** The way in: from a table and formulas to a fit. */
package org.missive.regression.internal.fit;
