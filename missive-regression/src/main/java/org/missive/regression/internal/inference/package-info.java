/** The methods: each runs a problem's graph and gives an estimate. */
package org.missive.regression.internal.inference;
