/** A model frozen on its training data: the response, the linear predictor and the layout of its coefficients. */
@NullMarked
package org.missive.regression.internal.model;

import org.jspecify.annotations.NullMarked;
