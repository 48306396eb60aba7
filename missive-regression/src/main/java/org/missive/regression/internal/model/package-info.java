/** A model frozen on its training data: the response, the linear predictor and the layout of its coefficients. */
package org.missive.regression.internal.model;
