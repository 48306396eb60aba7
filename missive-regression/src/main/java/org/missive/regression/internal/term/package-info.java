/** The terms of a model, frozen on the training data. Each turns any rows into strips of the design. */
package org.missive.regression.internal.term;
