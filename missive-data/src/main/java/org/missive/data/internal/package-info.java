/** Columns, and the one layer that reads them. */
package org.missive.data.internal;
