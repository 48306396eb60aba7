/** Expressions over whole columns of rows, the log densities written in them, and their expansion into products of independent parts. */
package org.missive.models.internal.term;
