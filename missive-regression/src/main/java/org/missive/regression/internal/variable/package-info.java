/** From expressions to values: transforms are frozen on the training data, then evaluated the same way on any rows. */
package org.missive.regression.internal.variable;
