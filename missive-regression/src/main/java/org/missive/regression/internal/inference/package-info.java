/** The methods: each runs a model's graph and gives an estimate. */
package org.missive.regression.internal.inference;
