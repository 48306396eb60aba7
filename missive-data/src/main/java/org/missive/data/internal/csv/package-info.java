/** CSV, parsed in parallel from bytes into primitive columns. */
@NullMarked
package org.missive.data.internal.csv;

import org.jspecify.annotations.NullMarked;
