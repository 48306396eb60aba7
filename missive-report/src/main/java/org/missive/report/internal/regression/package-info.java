/** The report of a regression. */
@NullMarked
package org.missive.report.internal.regression;

import org.jspecify.annotations.NullMarked;
