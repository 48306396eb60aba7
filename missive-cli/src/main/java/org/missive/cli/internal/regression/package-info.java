/** The commands that fit a formula, and those that use the fit. */
@NullMarked
package org.missive.cli.internal.regression;

import org.jspecify.annotations.NullMarked;
