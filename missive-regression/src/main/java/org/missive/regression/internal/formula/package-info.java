/** The formula language: its syntax tree, its parser, and the expansion of a formula into terms. */
@NullMarked
package org.missive.regression.internal.formula;

import org.jspecify.annotations.NullMarked;
