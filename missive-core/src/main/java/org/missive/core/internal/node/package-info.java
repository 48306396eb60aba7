/** The kinds of node, each with its inbox and its belief. */
package org.missive.core.internal.node;
