/** Ways to run a factor graph. They differ in what they do with the hyperparameters. */
package org.missive.core.internal.method;
