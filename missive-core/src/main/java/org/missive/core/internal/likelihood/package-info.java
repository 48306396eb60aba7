/** The fragments that stand for rows of data. */
package org.missive.core.internal.likelihood;
