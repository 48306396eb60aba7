/** CSV, parsed in parallel from bytes into primitive columns. */
package org.missive.data.internal.csv;
