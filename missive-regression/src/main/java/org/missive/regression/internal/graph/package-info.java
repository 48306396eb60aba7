/** The factor graph that a model compiles to. */
package org.missive.regression.internal.graph;
