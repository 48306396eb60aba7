/** What the text of a cell means: a number, a date, a truth value or nothing. */
@NullMarked
package org.missive.data.internal.cell;

import org.jspecify.annotations.NullMarked;
