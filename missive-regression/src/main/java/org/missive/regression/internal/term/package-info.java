/** The terms of a model, frozen on the training data. Each turns any rows into strips of the design. */
@NullMarked
package org.missive.regression.internal.term;

import org.jspecify.annotations.NullMarked;
