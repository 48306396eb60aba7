/** Regression on Apache Spark: an estimator, its model, and updates from a structured stream. */
@NullMarked
package org.missive.spark;

import org.jspecify.annotations.NullMarked;
