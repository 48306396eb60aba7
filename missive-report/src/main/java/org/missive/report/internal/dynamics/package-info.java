/** The report of a tracked series. */
@NullMarked
package org.missive.report.internal.dynamics;

import org.jspecify.annotations.NullMarked;
