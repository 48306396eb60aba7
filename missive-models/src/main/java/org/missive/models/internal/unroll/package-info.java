/** Runs a program's loops over its data, to make columns: each statement becomes a few trees, whatever its number of rows. */
package org.missive.models.internal.unroll;
