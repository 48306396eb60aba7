/** Bases for smooth terms. */
package org.missive.regression.internal.basis;
