/** The support vector classifier: a contest for each pair of classes, and its optimum. */
package org.missive.regression.internal.classifier;
