/** The design as an operator: rows are made a tile at a time from local bases, and never stored as a matrix. */
package org.missive.core.internal.rows;
