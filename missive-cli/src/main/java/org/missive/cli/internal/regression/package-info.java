/** The commands that fit a formula, and those that use the fit. */
package org.missive.cli.internal.regression;
