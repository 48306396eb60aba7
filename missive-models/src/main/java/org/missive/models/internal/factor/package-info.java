/** The fragments of a general model: the means of its log densities, and the messages that are their gradients. */
package org.missive.models.internal.factor;
