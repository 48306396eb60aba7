/** Ways to run a factor graph. They differ in what they do with the hyperparameters. */
@NullMarked
package org.missive.core.internal.method;

import org.jspecify.annotations.NullMarked;
