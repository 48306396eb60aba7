/** What the text of a cell means: a number, a date, a truth value or nothing. */
package org.missive.data.internal.cell;
