/** What all models of a series share: its scale, a filter's memory and its file. */
@NullMarked
package org.missive.models.internal.series;

import org.jspecify.annotations.NullMarked;
