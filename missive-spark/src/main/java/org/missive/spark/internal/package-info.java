/** The rows of a DataFrame as a cluster's, and model files on Spark's file systems. */
@NullMarked
package org.missive.spark.internal;

import org.jspecify.annotations.NullMarked;
