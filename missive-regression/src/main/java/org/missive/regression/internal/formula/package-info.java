/** The formula language: its syntax tree, its parser, and the expansion of a formula into terms. */
package org.missive.regression.internal.formula;
