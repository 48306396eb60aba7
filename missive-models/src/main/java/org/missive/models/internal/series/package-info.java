/** What all models of a series share: its scale, a filter's memory and its file. */
package org.missive.models.internal.series;
